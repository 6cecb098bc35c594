"""A ring as its members on the left and the things that they share on the right, in SVG."""

from statistics import fmean

import drawsvg as svg
from markupsafe import Markup

from kplex_graphdb.data.run import RankedGroup
from kplex_graphdb.data.sharing import Via
from kplex_graphdb.show.evidence import kind
from kplex_graphdb.show.report.drawing import inline, label, lines, short

MEMBERS_DRAWN = 40
SHARED_DRAWN = 30
_ROW, _GAP, _SIZE, _LONGEST = 24, 130, 13, 30
_LETTER = 0.6 * _SIZE  # about its width


def ring(group: RankedGroup, via: Via) -> Markup:
    """A shared node stands level with its members, so that few lines cross. One that all have is drawn apart."""
    members = group.members[:MEMBERS_DRAWN]
    shared = group.evidence.shared[:SHARED_DRAWN] if group.evidence else []
    shared.sort(key=lambda node: fmean(node.members))
    names = [str(member.label) for member in members]
    captions = [f"{short(kind(node, via), 12)} {short(str(node.label), _LONGEST - 8)}" for node in shared]
    height = _ROW * max(len(names), len(captions), 2)
    left = 18 + _LETTER * max(len(short(name)) for name in names)
    right = 18 + _LETTER * max((len(short(caption, _LONGEST)) for caption in captions), default=0)
    drawing = svg.Drawing(
        round(left + _GAP + right),
        height,
        origin=(-round(left), 0),
        role="img",
        aria_label="Members and what they share",
    )
    at = {member.index: (0, height * (i + 0.5) / len(members)) for i, member in enumerate(members)}
    rows = [height * (i + 0.5) / len(shared) for i in range(len(shared))]
    for node, y in zip(shared, rows, strict=True):
        style = "common" if len(node.members) == group.size else "link"
        drawing.append(lines([(at[index], (_GAP, y)) for index in node.members if index in at], style))
    for member, name in zip(members, names, strict=True):
        y = round(at[member.index][1], 1)
        mark = svg.Circle(0, y, 6, class_="anchor" if member.is_anchor else "member")
        mark.append_title(name)
        drawing.extend([mark, label(name, _SIZE, -12, y, text_anchor="end")])
    for node, caption, y in zip(shared, captions, rows, strict=True):
        style = "all" if len(node.members) == group.size else "some"
        mark = svg.Path(f"M{_GAP - 8} {y:.1f}l8 -8l8 8l-8 8z", class_=f"thing {style}")
        mark.append_title(f"{kind(node, via)} {node.label}")
        drawing.extend([mark, label(caption, _SIZE, _GAP + 14, y, _LONGEST)])
    return inline(drawing)
