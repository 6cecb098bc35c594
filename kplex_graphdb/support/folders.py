"""Where the product keeps things on disk. For a user with no home folder, the defaults raise RuntimeError."""

import os
from pathlib import Path

_APP = "kplex-graphdb"


def home() -> Path:
    """The local server's data, configuration and password."""
    import platformdirs

    chosen = os.environ.get("KPLEX_HOME") or platformdirs.user_data_dir(_APP, appauthor=False)
    return Path(chosen).expanduser().absolute()


def cache() -> Path:
    """Downloads and compiled kernels: all of it can be deleted, and is made again."""
    import platformdirs

    chosen = os.environ.get("KPLEX_CACHE") or platformdirs.user_cache_dir(_APP, appauthor=False)
    return Path(chosen).expanduser().absolute()
