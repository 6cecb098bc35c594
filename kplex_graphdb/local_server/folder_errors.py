"""Errors for an unusable folder, which name the environment variable that selects another one."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from kplex_graphdb.errors import DatabaseError

_CURE = "Set {} to a folder that you may write to."


class FolderError(DatabaseError):
    """A folder of the local server is missing, or this user has no access to it."""


def located(folder: Callable[[], Path], variable: str) -> Path:
    """Return `folder()`, or raise a FolderError if the user has no home folder."""
    try:
        return folder()
    except RuntimeError:
        raise FolderError(f"There is no home folder to keep the local server in. {_CURE.format(variable)}") from None


@contextmanager
def using(folder: Path, variable: str) -> Iterator[None]:
    """Turn an OSError about `folder`, its contents or its parents into a FolderError."""
    try:
        yield
    except OSError as error:
        path = Path(error.filename or folder)
        if not (path.is_relative_to(folder) or folder.is_relative_to(path)):
            raise
        cause = f"The local server cannot use {folder} ({error.strerror or error})."
        raise FolderError(f"{cause} {_CURE.format(variable)}") from None
