"""The pieces of SVG that all charts use."""

from collections.abc import Sequence
from typing import Any

import drawsvg as svg
from markupsafe import Markup

Point = tuple[float, float]


def short(text: str, longest: int = 16) -> str:
    """An element id differs only in its end."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    if len(text) <= longest:
        return text
    return "…" + text[-8:] if text.count(":") == 2 else text[: longest - 1] + "…"


def inline(drawing: svg.Drawing) -> Markup:
    """drawsvg escapes all text."""
    return Markup(drawing.as_svg(header=""))


def lines(pairs: Sequence[tuple[Point, Point]], kind: str, **more: Any) -> svg.Path:
    return svg.Path("".join(f"M{a[0]:.0f} {a[1]:.0f}L{b[0]:.0f} {b[1]:.0f}" for a, b in pairs), class_=kind, **more)


def label(text: str, size: float, x: float, y: float, longest: int = 16, **more: Any) -> svg.Text:
    return svg.Text(short(text, longest), round(size, 1), round(x, 1), round(y, 1), dominant_baseline="central", **more)
