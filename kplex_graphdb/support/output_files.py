"""Writing a file so that a failure leaves the old one as it was."""

import bz2
import gzip
import lzma
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from kplex_graphdb.errors import InputError

COMPRESSORS: dict[str, Any] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}


def check_target(path: Path) -> None:
    if path.is_dir() or not os.access(path.parent, os.W_OK) or not path.parent.is_dir():
        raise InputError(f"Cannot write {path}. Name a file in a folder that exists, and that you may write to.")


@contextmanager
def replacing(path: Path) -> Iterator[IO[str]]:
    """Open a temporary text file that replaces `path` once it is fully written. A .gz, .bz2 or .xz is compressed."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with COMPRESSORS.get(path.suffix.lower(), open)(draft, "wt", encoding="utf-8", newline="") as file:
            yield file
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)
