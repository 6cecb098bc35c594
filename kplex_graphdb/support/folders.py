"""The data and cache folders. If the user has no home folder, looking up their defaults raises RuntimeError."""

import os
from pathlib import Path

_APP = "kplex-graphdb"


def home() -> Path:
    """The folder for the local server's data, configuration and password."""
    import platformdirs

    chosen = os.environ.get("KPLEX_HOME") or platformdirs.user_data_dir(_APP, appauthor=False)
    return Path(chosen).expanduser().absolute()


def cache() -> Path:
    """The folder for downloads and compiled kernels. It is safe to delete: its contents are recreated when needed."""
    import platformdirs

    chosen = os.environ.get("KPLEX_CACHE") or platformdirs.user_cache_dir(_APP, appauthor=False)
    return Path(chosen).expanduser().absolute()


def can_write_cache() -> bool:
    """Whether the cache folder is writable, or can be created."""
    try:
        nearest = next(folder for folder in (cache(), *cache().parents) if folder.exists())
    except (OSError, RuntimeError):
        return False
    return nearest.is_dir() and os.access(nearest, os.W_OK)
