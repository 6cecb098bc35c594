"""Decorators and helpers that compile a function with numba.

Compiled code does no allocation and no reference counting, so callers pass in every array.
"""

import functools
import types
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

from kplex_graphdb.compiler.cache import KernelCache
from kplex_graphdb.support import clock

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def inline(function: F) -> F:
    """Compile a helper that LLVM inlines into its compiled callers. Python cannot call it."""
    return cast(F, numba.njit(function, forceinline=True, no_cpython_wrapper=True, **_OPTIONS))


def expanded(function: F) -> F:
    """Compile a helper that returns a slice of an array.

    numba inlines it before type inference. Without reference counting, no other function may return a slice.
    """
    return cast(F, numba.njit(function, inline="always"))


def kernel(function: F) -> F:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    dispatcher = numba.njit(function, nogil=True, **_OPTIONS)
    dispatcher._cache = KernelCache(f"{function.__module__}.{function.__qualname__}")  # noqa: SLF001
    return cast(F, dispatcher)


def named(function: F, module: str, name: str) -> F:
    """Name a closure after the module attribute that holds it. The cache and pickle identify it by that name."""
    function.__module__, function.__qualname__ = module, name
    return function


@global_compiler_lock  # otherwise two threads could compile the same symbol twice
@functools.cache
def address_of(function: Callable[..., int], arguments: tuple[Any, ...], variant: str = "") -> int:
    """Compile an undecorated function and return its address, for a kernel to use with `vector.call`.

    Calling by address means that the function is compiled only when it is needed, and not with the kernel.
    In symbol names, numba identifies record types by a counter that differs between processes, so two cached
    variants could get the same symbol. `variant` is appended to the name to keep them distinct.
    """
    copy = types.FunctionType(function.__code__, function.__globals__, closure=function.__closure__)
    copy.__qualname__ = f"{function.__qualname__}{variant}"
    dispatcher = numba.njit(copy, no_cpython_wrapper=True, **_OPTIONS)
    dispatcher._cache = KernelCache(f"{function.__module__}.{copy.__qualname__}")  # noqa: SLF001
    dispatcher.compile(numba.int64(*arguments))
    _alive.append(dispatcher)
    compiled = dispatcher.overloads[arguments]
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


_alive: list[Any] = []  # keeps the dispatchers referenced, since machine code is freed with its dispatcher


class _ClockStopper(event.Listener):
    """Pauses the clock while numba compiles or loads code, so that this time does not count towards time limits."""

    def on_start(self, _: event.Event) -> None:
        clock.pause()

    def on_end(self, _: event.Event) -> None:
        clock.resume()


event.register("numba:compiler_lock", _ClockStopper())
