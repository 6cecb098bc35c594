"""The ways in which a function becomes machine code.

No compiled code allocates or counts references: callers pass in every array.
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
    """A step of a kernel. It is melted into its callers, and Python cannot call it."""
    return cast(F, numba.njit(function, forceinline=True, no_cpython_wrapper=True, **_OPTIONS))


def expanded(function: F) -> F:
    """A step that returns part of an array. Only one that is pasted into its callers before typing may do that."""
    return cast(F, numba.njit(function, inline="always"))


def kernel(function: F) -> F:
    """A function that Python calls. It releases the GIL and is cached on disk."""
    dispatcher = numba.njit(function, nogil=True, **_OPTIONS)
    dispatcher._cache = KernelCache(f"{function.__module__}.{function.__qualname__}")  # noqa: SLF001
    return cast(F, dispatcher)


def named(function: F, module: str, name: str) -> F:
    """Give a closure the name under which a module holds it, for the cache and for pickle."""
    function.__module__, function.__qualname__ = module, name
    return function


@global_compiler_lock  # or two threads could compile one symbol twice
@functools.cache
def address_of(function: Callable[..., int], arguments: tuple[Any, ...], variant: str = "") -> int:
    """Compile a plain function that a kernel calls by address, and so only when it is needed.

    numba names record types in symbols by a counter that differs between processes, so two cached
    variants could share a symbol. `variant` goes into the name and keeps them apart.
    """
    copy = types.FunctionType(function.__code__, function.__globals__, closure=function.__closure__)
    copy.__qualname__ = f"{function.__qualname__}{variant}"
    dispatcher = numba.njit(copy, no_cpython_wrapper=True, **_OPTIONS)
    dispatcher._cache = KernelCache(f"{function.__module__}.{copy.__qualname__}")  # noqa: SLF001
    dispatcher.compile(numba.int64(*arguments))
    _alive.append(dispatcher)
    compiled = dispatcher.overloads[arguments]
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


_alive: list[Any] = []  # machine code lives only as long as its dispatcher


class _ClockStopper(event.Listener):
    """Time limits do not count the time during which numba compiles or loads code."""

    def on_start(self, _: event.Event) -> None:
        clock.pause()

    def on_end(self, _: event.Event) -> None:
        clock.resume()


event.register("numba:compiler_lock", _ClockStopper())
