"""The disk cache of compiled kernels.

numba's own cache does not notice a change to a called function in another file, writes next to the
source files, and does not validate the files that it loads. This cache is keyed on all kernel
sources, and treats a damaged file or a read-only folder as a cache miss.
"""

import contextlib
import functools
import hashlib
import os
import pickle
import sys
import uuid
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


@functools.cache
def _source_hash() -> str:
    """A hash of the kernel sources, the numba and Python versions, and the optimisation level."""
    digest = hashlib.sha256(f"{numba.__version__} {sys.version} {numba.config.OPT}".encode())
    package = Path(__file__).parents[1]
    for source in (path for pattern in KERNEL_SOURCES for path in sorted(package.glob(pattern))):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


class KernelCache(NullCache):
    """The cache of one function. It has a file for each combination of signature and CPU type."""

    def __init__(self, name: str) -> None:
        self._name = name

    def _path(self, signature: Any, codegen: Any) -> Path:
        variant = hashlib.sha256(f"{signature} {codegen.magic_tuple()}".encode()).hexdigest()[:16]
        return folders.cache() / "kernels" / _source_hash() / f"{self._name}-{variant}"

    def load_overload(self, sig: Any, target_context: Any) -> CompileResult | None:
        try:
            stored = self._path(sig, target_context.codegen()).read_bytes()
        except (OSError, RuntimeError):  # RuntimeError: the user has no home folder
            stored = b""
        digest, payload = stored[:_DIGEST_BYTES], stored[_DIGEST_BYTES:]
        if hashlib.sha256(payload).digest() != digest:
            progress.listener().compiling()
            return None
        return CompileResult._rebuild(target_context, *pickle.loads(payload))  # noqa: SLF001

    def save_overload(self, sig: Any, cres: CompileResult) -> None:
        payload = serialize.dumps(cres._reduce())  # noqa: SLF001
        with contextlib.suppress(OSError, RuntimeError):
            path = self._path(sig, cres.codegen)
            path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            draft = path.with_name(f".{uuid.uuid4().hex}")
            draft.write_bytes(hashlib.sha256(payload).digest() + payload)
            os.replace(draft, path)
