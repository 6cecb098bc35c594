"""Decoding text as people save it: UTF-8, UTF-16 or UTF-32, marked or not, or Windows-1252."""

import codecs
import re

LEGACY = "cp1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}")


def unicode_encoding(head: bytes) -> str:
    """The Unicode encoding that the first bytes point to. Unmarked UTF-16 shows by its zero bytes."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if 8 * max(even, odd) > len(head) and 8 * min(even, odd) < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def holds_utf8(data: bytes) -> bool:
    """Whether some letter beyond ASCII is written in UTF-8, which Windows-1252 would garble."""
    return bool(_UTF8_LETTER.search(data))


def decode(data: bytes) -> str:
    """The text of a small file."""
    try:
        return data.decode(unicode_encoding(data[:4096]))
    except UnicodeDecodeError:
        if holds_utf8(data):
            raise
        return data.decode(LEGACY)
