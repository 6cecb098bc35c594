"""Reads tables from Parquet files, and from Arrow IPC files (Feather) and streams."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from kplex_graphdb.data.incidence import Incidence
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import InputError
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.tables.graph import read_typed
from kplex_graphdb.support.limits import require_room


def read_parquet(source: Source, options: ReadOptions) -> Multigraph | Incidence:
    from pyarrow import parquet

    from kplex_graphdb.read.tables.arrow_table import ROWS_AT_ONCE, ArrowTable

    with _reading(source, "Parquet"):
        file = parquet.ParquetFile(source.bytes())
        schema = file.schema_arrow
        require_room(0, file.metadata.num_rows, f"{source.name}: the table")

        def batches(columns: list[int]) -> Iterator[Any]:
            names = [schema.names[column] for column in columns]
            for batch in file.iter_batches(ROWS_AT_ONCE, columns=names, use_threads=False):
                yield _validated(batch.select(names))

        return read_typed(ArrowTable(source, schema, batches), options)


def read_arrow(source: Source, options: ReadOptions) -> Multigraph | Incidence:
    from pyarrow import ipc

    from kplex_graphdb.read.tables.arrow_table import ArrowTable

    open_reader = ipc.open_file if source.head.startswith(b"ARROW1") else ipc.open_stream

    def batches(columns: list[int]) -> Iterator[Any]:
        reader, rows = open_reader(source.bytes()), 0
        for batch in (
            reader if open_reader is ipc.open_stream else map(reader.get_batch, range(reader.num_record_batches))
        ):
            require_room(0, rows := rows + len(batch), f"{source.name}: the table")
            yield _validated(batch.select(columns))

    with _reading(source, "Arrow"):
        return read_typed(ArrowTable(source, open_reader(source.bytes()).schema, batches), options)


def _validated(batch: Any) -> Any:
    batch.validate(full=True)
    return batch


@contextmanager
def _reading(source: Source, format: str) -> Iterator[None]:
    import pyarrow as pa

    source.unit = "row"
    try:
        yield
    except InputError:
        raise
    except (pa.ArrowException, OSError, KeyError, ValueError, OverflowError, MemoryError) as error:
        # A damaged length field in the file can show up as an OverflowError or a MemoryError.
        reason = (str(error).splitlines() or [type(error).__name__])[0][:200]
        raise source.error(
            f"this file is not {format}, or it is cut short, damaged or too large ({reason}). Get a fresh copy."
        ) from None
