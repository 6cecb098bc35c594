"""How a file or a data frame is read."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Self

from kplex_graphdb.data.option_types import OptionType, choice
from kplex_graphdb.data.options import like, option
from kplex_graphdb.data.projection import Linking
from kplex_graphdb.errors import InputError, Message, refusal

FORMATS = (
    *("edges", "parquet", "arrow", "xlsx", "adjacency", "sif", "matrix", "mtx", "dl"),
    *("graphml", "gexf", "gml", "json", "pajek", "dimacs", "dimacs-binary", "metis"),
)
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}

ColumnName = str | int  # a column's name, or its number from 1


def _listed(given: Any) -> tuple[ColumnName, ...]:
    try:
        names = [given] if isinstance(given, str | int) else given
        return tuple(name if isinstance(name, int) else str(name) for name in names)
    except TypeError:
        raise InputError(f"Columns are named by text or by number, not by {given!r}.") from None


def _two_columns(_: Message, given: Any) -> tuple[ColumnName, ...]:
    columns = _listed([name.strip() for name in given.split(",")] if isinstance(given, str) else given)
    if len(set(map(str, columns))) != 2 or len(columns) != 2:
        raise InputError(f"Name two different columns, or number them from 1, not {given!r}.")
    return columns


def _column(option: Message, given: Any) -> ColumnName:
    if isinstance(given, bool) or not isinstance(given, str | int):
        raise refusal("{} takes the name of a column or an attribute, such as 'weight', not {!r}.", option, given)
    return given


def _delimiter(_: Message, given: str) -> str:
    delimiter = _DELIMITER_NAMES.get(given, given)
    if delimiter != "::" and (len(delimiter) != 1 or delimiter in '"\r\n'):
        raise InputError(f"The delimiter must be one character, `tab`, `space` or `::`, not {delimiter!r}.")
    return delimiter


class ReadOptions(Linking):
    takes = ("format", "columns", "delimiter", "header", "encoding", "sheet", "nodes")  # the others are `Projection`'s

    format: str | None = option(choice("format", FORMATS), key=None).described(
        ", ".join(FORMATS) + " (default: detected from the content, then the extension)."
    )
    columns: Sequence[ColumnName] | None = option(OptionType(str, "A,B", _two_columns), key=None).described(
        "The two columns that hold the linked nodes, by name or by number from 1, such as caller,callee or 2,3."
    )
    delimiter: str | None = option(OptionType(str, "CHAR", _delimiter), key=None).described(
        "The column separator: one character, or the word tab or space."
    )
    header: bool | None = option(OptionType(bool, None), flag="--header/--no-header", key=None).described(
        "Whether the first row names the columns."
    )
    encoding: str | None = option(OptionType(str, "NAME"), key=None).described(
        "The text encoding, such as cp1250 (default: UTF-8, UTF-16 or cp1252)."
    )
    sheet: str | None = option(OptionType(str, "NAME"), key=None).described(
        "The sheet of a workbook (default: the one that has the named columns, or looks most like edges)."
    )
    nodes: Any = option(OptionType(str, "FILE"), key=None).described(
        "A table with a row for each node, whose columns are its properties. --key names its column of ids."
    )
    # Here these name columns, or the attributes of nodes.
    key: ColumnName | None = like(Linking.key, type=OptionType(str, "COLUMN"))
    show: ColumnName | None = like(Linking.show, type=OptionType(str, "COLUMN"))
    weight: ColumnName | None = like(Linking.weight, type=OptionType(str, "COLUMN", _column))
    via: tuple[ColumnName, ...] = like(
        Linking.via, type=OptionType(list[str], "COLUMN", lambda _, given: tuple(dict.fromkeys(_listed(given))))
    )
    every_row: bool = False  # for `kplex load --every-row`: keep each row with all its properties

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.via and self.key is None:
            raise refusal("<via> needs <key>, to say which column names the nodes that share its values.")
        if self.via and self.columns:
            raise refusal("<columns> reads each row as a link, but <via> links nodes by shared values. Choose one.")

    @property
    def keeps_rows(self) -> bool:
        """Whether a reader must keep each edge's direction and properties, for a filter, weights or `every_row`."""
        return self.every_row or bool(self.filters) or self.is_weighted

    @property
    def named_columns(self) -> list[str]:
        """The columns of a table that were given by name, and not by number."""
        given = [self.key, *self.via] if self.via else self.columns or ()
        return [name for name in map(str, given) if not name.isdecimal()]

    def for_edges(self) -> Self:
        """With `nodes`, the options for the main input."""
        return replace(self, nodes=None, show=None, key=self.key if self.via else None)

    def for_nodes(self) -> Self:
        """The options for the table of nodes. Those that describe a layout are about the main input."""
        return replace(self, format=None, columns=None, delimiter=None, header=None, sheet=None)

    def given(self) -> list[str]:
        """The names of the options that are set and that only some formats accept."""
        names = ("columns", "delimiter", "header", "sheet", "key", "show", "via", "min_shared", "max_via_degree")
        return [name for name in names if getattr(self, name) not in (None, ())]
