"""The disk cache of compiled kernels.

numba's own cache does not notice a change to a called function in another file, writes next to the
source files, and does not validate the files that it loads. This cache is keyed on the code of all kernel
sources, and treats a damaged file or a read-only folder as a cache miss.
"""

import ast
import contextlib
import functools
import hashlib
import os
import pickle
import sys
import uuid
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numba
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult

from kplex_graphdb.support import folders, progress

# Every source file that compiled code depends on.
KERNEL_SOURCES = (
    "compiler/**/*.py",
    "data/csr.py",
    "data/models.py",
    "reduction/*.py",
    "search/**/*.py",
    "sparse/*.py",
)
_DIGEST_BYTES = 32


def code_of(source: bytes) -> bytes:
    """The source without its comments, docstrings and layout, none of which reach the machine code."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node) is not None:
            del node.body[0]
    return ast.dump(tree).encode()


@functools.cache
def _kernel_folder(cache: Path) -> Path:
    """The folder for this code. Parsing is slow, so the name is also kept under a hash of the sources' text."""
    package = Path(__file__).parents[1]
    sources = [path.read_bytes() for pattern in KERNEL_SOURCES for path in sorted(package.glob(pattern))]
    alias = cache / "kernels" / f"{_hash(sources)}.name"
    if not (name := _load(alias)):
        _save(alias, name := _hash(map(code_of, sources)).encode())
    return alias.with_name(name.decode())


def _hash(parts: Iterable[bytes]) -> str:
    """A hash of the parts, the numba and Python versions, and the optimisation level."""
    versions = f"{numba.__version__} {sys.version} {numba.config.OPT}".encode()
    return hashlib.sha256(b"".join([versions, *parts])).hexdigest()[:16]


def _load(path: Path) -> bytes | None:
    """The file's payload, or None if the file is missing or damaged."""
    with contextlib.suppress(OSError):
        stored = path.read_bytes()
        if hashlib.sha256(payload := stored[_DIGEST_BYTES:]).digest() == stored[:_DIGEST_BYTES]:
            return payload
    return None


def _save(path: Path, payload: bytes) -> None:
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        draft = path.with_name(f".{uuid.uuid4().hex}")
        draft.write_bytes(hashlib.sha256(payload).digest() + payload)
        os.replace(draft, path)


class KernelCache(NullCache):
    """The cache of one function. It has a file for each combination of signature and CPU type."""

    def __init__(self, name: str) -> None:
        self._name = name

    def _path(self, signature: Any, codegen: Any) -> Path:
        variant = hashlib.sha256(f"{signature} {codegen.magic_tuple()}".encode()).hexdigest()[:16]
        return _kernel_folder(folders.cache()) / f"{self._name}-{variant}"

    def load_overload(self, sig: Any, target_context: Any) -> CompileResult | None:
        payload = None
        with contextlib.suppress(RuntimeError):  # the user has no home folder
            payload = _load(self._path(sig, target_context.codegen()))
        if payload is None:
            progress.listener().compiling()
            return None
        return CompileResult._rebuild(target_context, *pickle.loads(payload))  # noqa: SLF001

    def save_overload(self, sig: Any, cres: CompileResult) -> None:
        with contextlib.suppress(RuntimeError):
            _save(self._path(sig, cres.codegen), serialize.dumps(cres._reduce()))  # noqa: SLF001
