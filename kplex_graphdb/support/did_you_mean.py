"""The hint in an error about an unknown name: the closest known name, or else a list of known names."""

import difflib


def suggestion(name: str, known: list[str], subject: str = "It has") -> str:
    by_folded = {other.casefold(): other for other in known}
    if close := difflib.get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.5):
        return f"Did you mean {by_folded[close[0]]!r}?"
    if not known:
        return f"{subject} none at all."
    return f"{subject} {', '.join(map(repr, known[:10]))}{' and more' if len(known) > 10 else ''}."
