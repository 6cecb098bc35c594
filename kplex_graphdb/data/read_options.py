"""How a file or a data frame is read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

from kplex_graphdb.data.filters import NO_FILTERS, Filters
from kplex_graphdb.data.options import Option, from_options, option
from kplex_graphdb.data.projection import validate_via_options
from kplex_graphdb.errors import InputError

FORMATS = (
    *("edges", "parquet", "arrow", "xlsx", "adjacency", "sif", "matrix", "mtx", "dl"),
    *("graphml", "gexf", "gml", "json", "pajek", "dimacs", "dimacs-binary", "metis"),
)
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}

ColumnName = str | int  # a column's name, or its number from 1


@dataclass(frozen=True)
class ReadOptions:
    format: str | None = option(
        None, Option(str, "NAME", ", ".join(FORMATS) + " (default: detected from the content, then the extension).")
    )
    columns: Sequence[ColumnName] | None = option(
        None,
        Option(
            str,
            "A,B",
            "The two columns that hold the linked nodes, by name or by number from 1, such as caller,callee or 2,3.",
        ),
    )
    delimiter: str | None = option(
        None, Option(str, "CHAR", "The column separator: one character, or the word tab or space.")
    )
    header: bool | None = option(
        None, Option(bool, None, "Whether the first row names the columns.", flag="--header/--no-header")
    )
    encoding: str | None = option(
        None, Option(str, "NAME", "The text encoding, such as cp1250 (default: UTF-8, UTF-16 or cp1252).")
    )
    # The flags for these fields are declared by `Projection`. Here they name columns, or the attributes of nodes.
    key: ColumnName | None = None
    show: ColumnName | None = None
    via: Sequence[ColumnName] = ()
    min_shared: int | None = None
    max_via_degree: int | None = None
    filters: Filters = NO_FILTERS
    every_row: bool = False  # for `kplex load --every-row`: keep each row with all its properties

    def __post_init__(self) -> None:
        if self.format not in (None, *FORMATS):
            raise InputError(f"There is no format {self.format!r}. Choose one of: {', '.join(FORMATS)}.")
        delimiter = _DELIMITER_NAMES.get(self.delimiter or "", self.delimiter)
        if delimiter is not None and delimiter != "::" and (len(delimiter) != 1 or delimiter in '"\r\n'):
            raise InputError(f"The delimiter must be one character, `tab`, `space` or `::`, not {delimiter!r}.")
        object.__setattr__(self, "delimiter", delimiter)
        if self.columns is not None:
            given = self.columns
            columns = _listed([name.strip() for name in given.split(",")] if isinstance(given, str) else given)
            if len(set(map(str, columns))) != 2 or len(columns) != 2:
                raise InputError(f"Name two different columns, or number them from 1, not {given!r}.")
            object.__setattr__(self, "columns", columns)
        object.__setattr__(self, "via", tuple(dict.fromkeys(_listed(self.via))))
        validate_via_options(self)
        if self.via and self.key is None:
            raise InputError("--via needs --key, to say which column names the nodes that share its values.")
        if self.via and self.columns:
            raise InputError("--columns reads each row as a link, but --via links nodes by shared values. Choose one.")

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> "ReadOptions":
        """Build the options and their filters from a function's keyword arguments. Other keywords are ignored."""
        own = {field.name: keywords[field.name] for field in fields(cls) if field.name in keywords}
        return cls(**own, filters=from_options(Filters, keywords))

    @property
    def keeps_rows(self) -> bool:
        """Whether a reader must keep each edge's direction and properties, for a filter or for `every_row`."""
        return self.every_row or bool(self.filters)

    def given(self) -> list[str]:
        """The names of the options that are set and that only some formats accept."""
        names = (
            field.name for field in fields(self) if field.name not in ("format", "encoding", "filters", "every_row")
        )
        return [name for name in names if getattr(self, name) not in (None, ())]


def _listed(given: Any) -> tuple[ColumnName, ...]:
    if given is None or isinstance(given, str | int):
        return () if given is None else (given,)
    try:
        return tuple(name if isinstance(name, int) else str(name) for name in given)
    except TypeError:
        raise InputError(f"Columns are named by text or by number, not by {given!r}.") from None
