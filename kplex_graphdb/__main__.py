"""`python -m kplex_graphdb` is the `kplex` command."""

from kplex_graphdb.cli import main

if __name__ == "__main__":
    main()
