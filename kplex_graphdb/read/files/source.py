"""`Source`, through which every reader accesses its file. It decompresses, decodes, and can be read repeatedly."""

import builtins
import bz2
import codecs
import gzip
import io
import itertools
import lzma
import os
import re
import shutil
import stat
import sys
import tempfile
import zipfile
import zlib
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, Any, TypeVar

from kplex_graphdb.errors import InputError, TooLargeError
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.support import encodings, progress
from kplex_graphdb.support.did_you_mean import closest
from kplex_graphdb.support.limits import ALWAYS_UNPACKED, MAX_EXPANSION, MAX_LINE, require_memory

T = TypeVar("T")

_HEAD_BYTES = 1 << 18
WORKBOOK = "xl/workbook.xml"
_BYTES_PER_CHARACTER, _BYTES_PER_BRACKET = 12, 80  # estimated memory use once the text is parsed into Python objects
_BLOCK = 1 << 20
_STRETCH = 3  # blocks
_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    **{b"BZh%d1" % level: bz2.open for level in range(1, 10)},
    b"\xfd7zXZ": lzma.open,
}
_PACKED_SUFFIXES = {".gz", ".bz2", ".xz", ".zip"}
_PART = re.compile(r"(?:part|data)[-._].*|.*\.parquet|[^=.]+=.*")  # the last is a folder, such as year=2024
_BROKEN_ARCHIVE = (EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, NotImplementedError)


class Source(Messages):
    def __init__(self, name: str, raw: IO[bytes], encoding: str | None, parts: Sequence[Path] = ()) -> None:
        super().__init__(name)
        self._raw, self.parts = raw, parts  # if it is a folder of Parquet files, `raw` is the first of its `parts`
        self._size = raw.seek(0, os.SEEK_END)
        path = Path(name.lower())
        self.suffix = Path(path.stem).suffix if path.suffix in _PACKED_SUFFIXES else path.suffix
        self.workbook_bytes: int | None = None  # if it is an .xlsx file, its size when unpacked
        self.always_unpacked = ALWAYS_UNPACKED
        self._unpacked = 0  # bytes, once measured. Measuring stops at the limit
        self.head = self.bytes().read(_HEAD_BYTES)
        self.encoding_is_guessed = encoding is None
        self.encoding = encoding or encodings.unicode_encoding(self.head[:4096])

    def bytes(self) -> IO[bytes]:
        """Return a stream of the unpacked content, from its start. Only `chunks` can outlast a later stream."""
        self._raw.seek(0)
        magic = self._raw.read(6)
        self._raw.seek(0)
        if magic.startswith(b"PK\x03\x04"):
            archive = zipfile.ZipFile(self._raw)
            if WORKBOOK not in archive.namelist():
                return self._only_file(archive)
            self.workbook_bytes = sum(member.file_size for member in archive.infolist())
            self._raw.seek(0)
        return next((unpack(self._raw) for mark, unpack in _DECOMPRESSORS.items() if magic.startswith(mark)), self._raw)

    def _only_file(self, archive: zipfile.ZipFile) -> IO[Any]:
        if "[Content_Types].xml" in archive.namelist() or "mimetype" in archive.namelist():
            raise self.error("this is an office document, but not an .xlsx workbook. Save the sheet as .xlsx or CSV.")
        extras = ("readme", "license", ".")
        files = [f for f in archive.infolist() if f.filename[-1:] not in "/"]
        files = [f for f in files if not Path(f.filename).name.lower().startswith(extras)]
        is_known_binary = bool(files) and files[0].filename.endswith((".npy", "data.pkl"))  # `detect` names those
        if len(files) != 1 and not is_known_binary:
            cure = "Unpack it, and give the path of the file with the edges."
            raise self.error(f"the archive holds {len(files)} data files. {cure}")
        if files[0].flag_bits & 1:
            raise self.error("the archive is encrypted. Unpack it first.")
        self.suffix = Path(files[0].filename.lower()).suffix
        return archive.open(files[0])

    @property
    def is_short(self) -> bool:
        """Whether `head` holds the whole content."""
        return len(self.head) < _HEAD_BYTES

    def first_lines(self) -> list[str]:
        """Return the complete lines in `head`, for detecting the format."""
        decoded = codecs.getincrementaldecoder(self.encoding)("replace").decode(self.head)
        lines = io.StringIO(decoded.replace("\ufeff", ""), newline=None).read().split("\n")
        return lines if self.is_short or len(lines) == 1 else lines[:-1]

    def chunks(self) -> Iterator[builtins.bytes]:
        """Yield the unpacked content. If a stretch of it is very repetitive, first measure how much there is."""
        stream, read_up_to = self.bytes(), deque[int](maxlen=_STRETCH)
        while data := stream.read(_BLOCK):
            read_up_to.append(at := self._raw.tell())
            if len(read_up_to) == _STRETCH and at - read_up_to[0] < _STRETCH * _BLOCK / MAX_EXPANSION:
                self._unpacked = self._unpacked or self._measured()
            self.require_plausible(self._unpacked, MAX_EXPANSION, "If it is a graph, unpack it first.")
            progress.listener().step("read", at, self._size)
            yield data
            self._raw.seek(at)  # another stream may have moved it

    def _measured(self) -> int:
        stream, unpacked = self.bytes(), 0
        while unpacked <= self._most_unpacked(MAX_EXPANSION) and (data := stream.read(_BLOCK)):
            unpacked += len(data)
        return unpacked

    def _most_unpacked(self, expansion: int) -> int:
        return max(expansion * self._size, self.always_unpacked)

    def require_plausible(self, unpacked: int, expansion: int, cure: str) -> None:
        """Refuse a small file that would take very long to read."""
        if unpacked > self._most_unpacked(expansion):
            how = f"it unpacks to more than {expansion} times its size, so it is almost all repetition"
            raise TooLargeError(f"{self.name}: {how}. {cure}")

    def pieces(self) -> Iterator[str]:
        """Yield the decoded text in chunks that may end mid-line. All line endings become line feeds."""
        decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(self.encoding)(), translate=True)
        for data in itertools.chain(self.chunks(), [b""]):
            # Concatenated files can have byte order marks in the middle.
            piece = decoder.decode(data, final=not data).replace("\ufeff", "")
            if "\0" in piece:
                raise self.error("this is not text, or it is damaged: it contains NUL bytes.")
            yield piece.rstrip("\x1a")  # the DOS end-of-file character

    def blocks(self) -> Iterator[str]:
        """Yield the text in blocks of complete lines. Each block ends with a line feed."""
        rest = ""
        for piece in self.pieces():
            whole, end, rest = (rest + piece).rpartition("\n")
            if len(rest) > MAX_LINE:
                raise self.error(f"a line is longer than {MAX_LINE:,} characters. Is this a graph file?")
            if end:
                yield whole + end
        if rest:
            yield rest + "\n"

    def text(self) -> str:
        """Return the whole text, for formats that are parsed in one go. Raises if parsing would not fit in memory."""
        pieces, size = [], 0
        for piece in self.pieces():
            pieces.append(piece)
            size += _BYTES_PER_CHARACTER * len(piece) + _BYTES_PER_BRACKET * (piece.count("[") + piece.count("{"))
            require_memory(size, f"{self.name}: parsing it", "Save the graph as CSV or GraphML.")
        return "".join(pieces)

    def lines(self) -> Iterator[str]:
        for block in self.blocks():
            yield from block[:-1].split("\n")

    def read_with(self, reader: Callable[["Source"], T]) -> T:
        """Run a reader, and run it again on Windows-1252 if the text turns out not to be UTF-8."""
        try:
            return reader(self)
        except UnicodeError:
            unmarked = self.encoding_is_guessed and self.encoding == "utf-8"
            if not unmarked or any(map(encodings.holds_utf8, self.chunks())):
                raise self._undecodable() from None
        self.encoding = encodings.WINDOWS_1252
        result = self.read_with(reader)
        self.doubt("this is not UTF-8, so it was read as Windows-1252. If names look wrong, give <encoding>.")
        return result

    def _undecodable(self) -> InputError:
        stream, decoder, line = self.bytes(), codecs.getincrementaldecoder(self.encoding)("replace"), 1
        while data := stream.read(_BLOCK):
            good, bad, _ = decoder.decode(data).partition("\ufffd")
            line += good.count("\n")
            if bad:
                break
        return self.refusal(
            "this is not valid {}. Save the file as UTF-8, or give <encoding>.", self.encoding, line=line
        )


@contextmanager
def open_source(path: str | os.PathLike[str], encoding: str | None = None) -> Iterator[Source]:
    """Open a file, a folder of part files, or standard input for `-`. I/O errors become InputError."""
    name = "standard input" if path == "-" else os.fspath(path)
    try:
        b"x".decode(encoding or "ascii", "replace")
    except LookupError:
        raise InputError(f"There is no encoding {encoding!r}. Common ones are utf-8, utf-16 and cp1252.") from None
    try:
        with ExitStack() as stack:
            parts = _parts(Path(path)) if path != "-" and os.path.isdir(path) else []
            raw = sys.stdin.buffer if path == "-" else stack.enter_context(open(parts[0] if parts else path, "rb"))
            if path == "-" or not stat.S_ISREG(os.fstat(raw.fileno()).st_mode):  # a pipe cannot be rewound
                copy = stack.enter_context(tempfile.SpooledTemporaryFile(1 << 24))
                shutil.copyfileobj(raw, copy)
                raw = copy
            if parts and raw.read(4) != b"PAR1":
                raw = stack.enter_context(tempfile.SpooledTemporaryFile(1 << 24))
                for part in parts:
                    _append(part, raw)
            yield Source(name, raw, encoding, parts)
    except (*_BROKEN_ARCHIVE, OSError) as error:
        if isinstance(error, OSError) and error.strerror:
            raise InputError(f"Cannot read {name}: {error.strerror}. {_advice(Path(path), error)}") from None
        raise InputError(f"{name}: the archive is cut short or damaged ({error}). Get a fresh copy.") from None


def _append(part: Path, whole: IO[bytes]) -> None:
    """Copy the part's unpacked lines."""
    chunk = b"\n"
    with open_source(part) as source:
        for chunk in source.chunks():
            whole.write(chunk)
    whole.write(b"" if chunk.endswith(b"\n") else b"\n")


def _parts(folder: Path) -> list[Path]:
    """The files of a table that Spark, Dask or DuckDB wrote as a folder. Raises for any other folder."""
    inside = [path for path in sorted(folder.iterdir()) if path.name == "_delta_log" or path.name[0] not in "._"]
    if not inside or not all(_PART.fullmatch(path.name) for path in inside):
        cure = "Give the path of one file, or of a folder that has only files such as part-00000.csv."
        raise InputError(f"Cannot read {folder}: it is a directory, and not one of part files. {cure}")
    return [file for path in inside for file in (_parts(path) if path.is_dir() else [path])]


def _advice(path: Path, error: OSError) -> str:
    if not isinstance(error, FileNotFoundError):
        return "Check the path and its permissions."
    with suppress(OSError):
        if close := closest(path.name, os.listdir(path.parent), 0.8):
            return f"Did you mean {path.with_name(close)}?"
    return "Check the path."
