"""The hint in an error about an unknown name: the closest known name, or else a list of known names."""

import difflib
from collections.abc import Hashable, Iterable
from typing import TypeVar

Name = TypeVar("Name", bound=Hashable)
_MAX_LISTED = 10


def closest(name: Hashable, known: Iterable[Name], min_likeness: float) -> Name | None:
    """The known name whose text is most like that of `name`, ignoring case. Likeness goes from 0 to 1."""
    by_text = {str(other).casefold(): other for other in known}
    close = difflib.get_close_matches(str(name).casefold(), by_text, n=1, cutoff=min_likeness)
    return by_text[close[0]] if close else None


def first_names(names: list[str]) -> str:
    return ", ".join(map(repr, names[:_MAX_LISTED])) + (" and more" if len(names) > _MAX_LISTED else "")


def suggestion(name: str, known: list[str], subject: str = "It has") -> str:
    if (close := closest(name, known, 0.5)) is not None:
        return f"Did you mean {close!r}?"
    return f"{subject} {first_names(known) or 'none at all'}."
