"""Detects a text file's encoding: UTF-8 or UTF-16 with or without a byte order mark, UTF-32 with one, or cp1252."""

import codecs
import re

WINDOWS_1252 = "cp1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}")


def unicode_encoding(head: bytes) -> str:
    """Guess the Unicode encoding from a file's first bytes. UTF-16 without a mark is recognised by its zero bytes."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if 8 * max(even, odd) > len(head) and 8 * min(even, odd) < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def holds_utf8(data: bytes) -> bool:
    """Whether the data has a non-ASCII character in UTF-8, which decoding as Windows-1252 would garble."""
    return bool(_UTF8_LETTER.search(data))


def decode(data: bytes) -> str:
    """Decode the whole of a small file. If it is not valid Unicode and has no UTF-8 character, use Windows-1252."""
    try:
        return data.decode(unicode_encoding(data[:4096]))
    except UnicodeDecodeError:
        if holds_utf8(data):
            raise
        return data.decode(WINDOWS_1252)
