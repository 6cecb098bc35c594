"""Reads tables from Parquet files, from folders of them, and from Arrow IPC files (Feather) and streams."""

import itertools
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import pyarrow as pa

from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import InputError, TooLargeError
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.tables.arrow_table import ArrowTable
from kplex_graphdb.support.limits import USE_A_PART, require_memory, require_room

_FIRST_ROWS = 64
_TOO_LARGE = re.compile("out of memory|alloc", re.IGNORECASE)  # Parquet's reader raises these as OSError


def parquet_table(source: Source, _: ReadOptions) -> ArrowTable:
    with _reading(source, "Parquet"):
        schema, count, read = _parquet_parts(source) if source.parts else _parquet_file(source)
        require_room(0, count, f"{source.name}: the table")

    def batches(columns: list[int], rows: int) -> Iterator[Any]:
        names = [schema.names[column] for column in columns]
        with _reading(source, "Parquet"):
            for first in itertools.islice(read(batch_size=_FIRST_ROWS, columns=names), 1):
                # A long text that is stored once can fill every row.
                needed = _decoded_bytes(_validated(first)) * min(count, rows) // max(len(first), 1)
                require_memory(needed, f"{source.name}: reading it", "Save it without its columns of long text.")
            for batch in read(batch_size=rows, columns=names):
                yield _validated(batch.select(names))

    return ArrowTable(source, schema, batches)


def _parquet_file(source: Source) -> tuple[Any, int, Any]:
    from pyarrow import parquet

    file = parquet.ParquetFile(source.bytes())
    return file.schema_arrow, file.metadata.num_rows, partial(file.iter_batches, use_threads=False)


def _parquet_parts(source: Source) -> tuple[Any, int, Any]:
    """A folder such as `year=2024` gives its files one more column."""
    from pyarrow import dataset

    parts = dataset.dataset(list(map(str, source.parts)), partitioning="hive", partition_base_dir=source.name)
    if len({frozenset(part.physical_schema.names) for part in parts.get_fragments()}) > 1:
        raise source.error("the files in this folder have different columns. Give the path of one of them.")
    return parts.schema, parts.count_rows(), partial(parts.to_batches, use_threads=False, fragment_readahead=1)


def arrow_table(source: Source, _: ReadOptions) -> ArrowTable:
    def opened() -> Any:
        return (pa.ipc.open_file if source.head.startswith(b"ARROW1") else pa.ipc.open_stream)(source.bytes())

    def batches(columns: list[int], _: int) -> Iterator[Any]:
        with _reading(source, "Arrow"):
            reader, rows = opened(), 0
            is_file = hasattr(reader, "get_batch")
            for batch in map(reader.get_batch, range(reader.num_record_batches)) if is_file else reader:
                require_room(0, rows := rows + len(batch), f"{source.name}: the table")
                yield _validated(batch.select(columns))

    with _reading(source, "Arrow"):
        return ArrowTable(source, opened().schema, batches)


def _decoded_bytes(batch: Any) -> int:
    """The size of a batch, counting only those entries of a dictionary that its rows use."""
    return sum((cells.dictionary_decode() if hasattr(cells, "dictionary") else cells).nbytes for cells in batch.columns)


def _validated(batch: Any) -> Any:
    batch.validate(full=True)
    return batch


@contextmanager
def _reading(source: Source, format: str) -> Iterator[None]:
    source.unit = "row"
    try:
        yield
    except InputError:
        raise
    except (pa.ArrowException, OSError, KeyError, ValueError, OverflowError, MemoryError) as error:
        reason = (str(error).splitlines() or [type(error).__name__])[0][:200]
        if isinstance(error, MemoryError | pa.ArrowCapacityError) or _TOO_LARGE.search(reason):
            raise TooLargeError(f"{source.name}: the table is too large to read ({reason}). {USE_A_PART}") from None
        problem = f"this file is not {format}, or it is cut short or damaged ({reason}). Get a fresh copy."
        raise source.error(problem) from None
