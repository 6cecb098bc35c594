"""`--weight` and `--weight-by-count`, for files, tables, other libraries and Neo4j."""

import dataclasses
import numbers
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.columns import Column
from kplex_graphdb.data.conditions import NUMBER, as_property
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.errors import InputError, Message, mention, refusal
from kplex_graphdb.read.cells import MISSING
from kplex_graphdb.read.local_styles import readings
from kplex_graphdb.support import progress
from kplex_graphdb.support.did_you_mean import suggestion

Numbers = NDArray[np.float64]

_MAX_CONDITIONS = 3


def weighted(graph: NamedGraph, ends: NDArray[Any], values: Numbers | None) -> NamedGraph:
    """Give each link the sum of the values of its rows in `ends`, or without values the number of those rows."""
    from kplex_graphdb.sparse.edge_weights import summed_weights

    values = np.ones(len(ends)) if values is None else values
    if len(values) and not values.any():
        progress.listener().note("All weights are zero, so every link counts the same.")
    return dataclasses.replace(graph, weights=summed_weights(graph.adjacency, ends, values))


def as_numbers(cells: Sequence[Any]) -> Numbers:
    """NaN stands for a cell that is no number."""
    if set(map(type, cells)) <= {int, float}:
        with suppress(OverflowError):
            return np.array(cells, np.float64)
    return np.fromiter(map(_as_number, cells), np.float64, len(cells))


def _as_number(cell: Any) -> float:
    with suppress(OverflowError, ValueError):
        return float(cell) if isinstance(cell, numbers.Real | Decimal) and not isinstance(cell, bool) else np.nan
    return np.nan


def checked(
    values: Numbers,
    name: str,
    names: Column,
    ends: NDArray[Any],
    cell_of: Callable[[int], Any],
    cure: Callable[[list[Any]], str],
) -> Numbers:
    """Raise if an edge's weight is missing, negative or no number. A loop is dropped anyway, so it may have any.

    `cell_of` gives a row's weight as it was written, and `cure` the advice for a list of such cells.
    """
    rows = np.flatnonzero(~((values >= 0) & (values < np.inf)) & (ends[:, 0] != ends[:, 1])).tolist()
    if not rows:
        return values
    cell, (source, target) = cell_of(rows[0]), names[ends[rows[0]]].tolist()
    is_missing = cell is None or (isinstance(cell, str | float) and str(cell) in MISSING)
    has = f"has no {name!r}" if is_missing else f"has {name!r} = {repr(cell)[:60]}"
    problem = f"The link from {source!r} to {target!r} {has}, but a weight must be a number, zero or more. "
    raise InputError(problem + cure(list(map(cell_of, rows))))


def cure_by_filter(name: str, cells: list[Any], are_texts: bool = False) -> str:
    """The `--rel-where` that leaves out these cells. `are_texts` says that the good weights are text too."""
    name, texts = as_property(name), [c for c in cells if isinstance(c, str)]
    if are_texts:
        conditions = [f'{name} != "{cell}"' for cell in dict.fromkeys(texts or [""])]
    elif any(text[:1].isdigit() for text in texts):
        return "It is stored as text: convert it with `toFloat`. `kplex load` stores text if any cell is no number."
    elif texts:  # in quotes, a bound is compared with numbers by value, and with text letter by letter
        conditions = [f'{name} >= "0"', f'{name} < "1e308"']
    else:
        conditions = [f"{name} >= 0", *[f"{name} < 1e308"] * any(isinstance(c, float) and c == np.inf for c in cells)]
    if len(conditions) > _MAX_CONDITIONS:
        return Message("Correct the data, or leave out each such value as in {}.", mention("rel_where", conditions[0]))
    advice = Message("Correct it, or leave out such links with {}", mention("rel_where", conditions[0]))
    for condition in conditions[1:]:
        advice += Message(" {}", mention("rel_where", condition))
    return advice + "."


def weights_in(read: Multigraph, rows: NDArray[np.bool_], wanted: str | int) -> Numbers:
    """The weights of these rows of a file or a table."""
    if not rows.any():
        return np.empty(0)
    name = _name_in(read, str(wanted))
    assert read.edge_properties is not None
    [found] = read.edge_properties.read([name])
    codes, cells = found.codes[rows], found.values.tolist()
    if all(cell is None for cell in cells):
        raise refusal(
            "No {} has a value for {}. To count them, use <weight_by_count>.",
            read.edge_properties.unit,
            mention("weight", name),
        )
    is_used = np.bincount(codes, minlength=len(cells)) > 0
    parsed = _parsed(name, [cell for cell in found.values[is_used].tolist() if isinstance(cell, str)])
    values = as_numbers([parsed.get(cell) if isinstance(cell, str) else cell for cell in cells])[codes]
    are_texts = all(isinstance(cell, str | None) for cell in cells)

    def cure(odd: list[Any]) -> str:
        return cure_by_filter(name, odd, are_texts)

    return checked(values, name, read.names, read.ends[rows], lambda row: cells[codes[row]], cure)


def _name_in(read: Multigraph, wanted: str) -> str:
    """The property's name as the file spells it. A table's column may be given by its number."""
    properties = read.edge_properties
    if properties and (name := properties.spelling_of(wanted)):
        return name
    names, unit = (list(properties.names), properties.unit) if properties else ([], "edge")
    if unit == "row" and wanted.isascii() and wanted.isdecimal() and 0 < int(wanted[:9]) <= len(names):
        return names[int(wanted) - 1]
    others = [name for name in names if properties and name not in properties.keys]
    advice = suggestion(wanted, others, "They have") if others else Message("To count them, use <weight_by_count>.")
    raise refusal("{}: no {} has that property. {}", mention("weight", wanted), unit, advice)


def _parsed(name: str, texts: list[str]) -> dict[str, Any]:
    """The numbers among the texts, which may be in a local style such as `1.300,25`."""
    plain = {text: float(text) for text in texts if NUMBER.fullmatch(text.strip())}
    if not readings([text for text in texts if text not in plain], "number")[0]:
        return plain
    first, *others = readings(texts, "number")
    for other in others:
        text = next(text for text in texts if first.get(text) != other.get(text))
        doubt = f"The weight {name!r} holds {text!r}, and it is unclear whether its mark is a decimal point"
        raise InputError(f"{doubt}. Write the data in the form 1200.5.")
    return first
