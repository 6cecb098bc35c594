"""The three ways in which a function becomes machine code.

No compiled code allocates or counts references: callers pass in every array.
"""

import functools
import threading
import time
import types
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

from kplex_graphdb.search.cache import KernelCache

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def inline(function: F) -> F:
    """A step of a kernel. It is melted into its callers, and Python cannot call it."""
    return cast(F, numba.njit(function, forceinline=True, no_cpython_wrapper=True, **_OPTIONS))


def kernel(function: F) -> F:
    """A function that Python calls. It releases the GIL and is cached on disk."""
    dispatcher = numba.njit(function, nogil=True, **_OPTIONS)
    dispatcher._cache = KernelCache(f"{function.__module__}.{function.__qualname__}")
    return cast(F, dispatcher)


@global_compiler_lock  # or two threads could compile one symbol twice
@functools.cache
def address_of(function: Callable[..., int], arguments: tuple[Any, ...], variant: str = "") -> int:
    """Compile a plain function that a kernel calls by address, and so only when it is needed.

    numba names record types in symbols by a counter that differs between processes, so two cached
    variants could share a symbol. `variant` goes into the name and keeps them apart.
    """
    named = types.FunctionType(function.__code__, function.__globals__, closure=function.__closure__)
    named.__qualname__ = f"{function.__qualname__}{variant}"
    dispatcher = numba.njit(named, no_cpython_wrapper=True, **_OPTIONS)
    dispatcher._cache = KernelCache(f"{function.__module__}.{named.__qualname__}")
    dispatcher.compile(numba.int64(*arguments))
    _alive.append(dispatcher)
    compiled = dispatcher.overloads[arguments]
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


_alive: list[Any] = []  # machine code lives only as long as its dispatcher


class _CompileClock(event.Listener):
    """Adds up the time during which numba compiles or loads code, on any thread."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._depth = 0
        self._since = 0.0
        self._total = 0.0

    def on_start(self, _: event.Event) -> None:
        with self._lock:
            if self._depth == 0:
                self._since = time.perf_counter()
            self._depth += 1

    def on_end(self, _: event.Event) -> None:
        with self._lock:
            self._depth = max(self._depth - 1, 0)
            if self._depth == 0 and self._since:
                self._total += time.perf_counter() - self._since

    def working_time(self) -> float:
        with self._lock:
            return (self._since if self._depth else time.perf_counter()) - self._total


_clock = _CompileClock()
event.register("numba:compiler_lock", _clock)


def working_time() -> float:
    """Seconds on a clock that stands still while kernels are compiled."""
    return _clock.working_time()
