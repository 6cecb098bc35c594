"""Repeatable random numbers for the heuristics."""

from typing import Any

from kplex_graphdb.compiler.jit import inline


@inline
def random_below(state: Any, limit: int) -> int:
    """Advance Knuth's linear congruential generator in `state.random`, and return a number from 0 to `limit - 1`."""
    state.random = state.random * 6364136223846793005 + 1442695040888963407
    return (((state.random >> 40) & 0xFFFFFF) * limit) >> 24
