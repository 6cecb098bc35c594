"""`python -m kplex_graphdb.pipe` is how the Neo4j plugin starts its worker. Released jars rely on this name."""

from kplex_graphdb.plugin.worker import main

if __name__ == "__main__":
    main()
