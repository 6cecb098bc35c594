"""A group as a network and as an adjacency matrix, in SVG.

The stylesheet gives the colours. What a colour says, a shape or a dash says too.
"""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import drawsvg as svg
from markupsafe import Markup

from kplex_graphdb.data.run import Outsider, RankedGroup
from kplex_graphdb.show.report.drawing import Point, inline, label, lines, short

MEMBERS_DRAWN = 200
FRINGE_DRAWN = 12
MOST_LABELLED = 60
MOST_WITH_ALL_EDGES = 24  # in a larger dense group the edges merge into a blot, so only the missing ones are drawn


class Shape(NamedTuple):
    """The drawn members of a group, those that miss the fewest first."""

    labels: list[str]
    anchors: list[bool]
    edges: set[tuple[int, int]]  # each as (lower, higher)
    missing: set[tuple[int, int]]
    dense: bool
    fringe: list[tuple[str, list[int]]]


def shape_of(group: RankedGroup, fringe: Sequence[Outsider]) -> Shape:
    members = sorted(group.members, key=lambda member: -member.inner_degree)[:MEMBERS_DRAWN]
    place = {member.index: i for i, member in enumerate(members)}
    dense = all(member.missing is not None for member in members)
    listed_by = group.missing if dense else group.linked
    listed = {(i, place[j]) for i, member in enumerate(members) for j in listed_by(member) if place.get(j, -1) > i}
    others = set(itertools.combinations(range(len(members)), 2)) - listed
    by_name = {repr(member.name): i for i, member in enumerate(members)}
    outside = [
        (str(outsider.label), [by_name[name] for name in map(repr, outsider.linked_to) if name in by_name])
        for outsider in fringe[:FRINGE_DRAWN]
    ]
    edges, missing = (others, listed) if dense else (listed, others)
    return Shape([str(m.label) for m in members], [m.is_anchor for m in members], edges, missing, dense, outside)


def _on_circle(angle: float, radius: float) -> Point:
    return radius * math.sin(angle), -radius * math.cos(angle)


def _spoke_label(text: str, angle: float, radius: float, size: float) -> svg.Text:
    """Text along a radius, never upside down."""
    right = angle % math.tau < math.pi
    turn = f"rotate({math.degrees(angle) + (-90 if right else 90):.1f})"
    return label(text, size, radius if right else -radius, 0, transform=turn, text_anchor="start" if right else "end")


def network(shape: Shape) -> Markup:
    """The members on a ring, and the fringe in a row below it."""
    n, radius = len(shape.labels), 150
    labelled, dot = n <= MOST_LABELLED, min(7, 380 / n)
    size = min(15, 900 / n)
    reach = radius + 22 + (0.58 * size * max(len(short(text)) for text in shape.labels) if labelled else 0)
    below = 40 + 6.5 * max(len(short(text)) for text, _ in shape.fringe) if shape.fringe else 0
    half = max(reach, 215)
    drawing = svg.Drawing(2 * half, round(2 * reach + below), origin=(-half, -reach), role="img", aria_label="Network")
    # Members that miss edges are last in the order. A stride spreads them, and so their chords, round the ring.
    stride = next(step for step in itertools.count(max(round(0.38 * n), 1)) if math.gcd(step, n) == 1)
    angles = [math.tau * (i * stride % n) / n for i in range(n)]
    at = [_on_circle(angle, radius) for angle in angles]
    outside = [
        ((i - (len(shape.fringe) - 1) / 2) * min(70, 330 / len(shape.fringe)), reach + 12)
        for i in range(len(shape.fringe))
    ]
    ties = [(point, at[i]) for point, (_, linked) in zip(outside, shape.fringe, strict=True) for i in linked]
    drawing.append(lines(ties, "tie", opacity=round(min(0.7, 6 / math.sqrt(len(ties) + 1)) ** 1.3, 2)))
    if shape.dense and n > MOST_WITH_ALL_EDGES:
        drawing.append(svg.Circle(0, 0, radius, class_="disc"))
    else:
        drawing.append(lines([(at[i], at[j]) for i, j in sorted(shape.edges)], "link"))
    if shape.dense:
        width = round(max(0.5, min(2.5, 16 / math.sqrt(len(shape.missing) + 1))), 1)
        drawing.append(lines([(at[i], at[j]) for i, j in sorted(shape.missing)], "gap", stroke_width=width))
    for text, anchor, angle, (x, y) in zip(shape.labels, shape.anchors, angles, at, strict=True):
        node = svg.Circle(
            round(x, 1), round(y, 1), round(dot * (1.5 if anchor else 1), 1), class_="anchor" if anchor else "member"
        )
        node.append_title(text)
        drawing.append(node)
        if labelled:
            drawing.append(_spoke_label(text, angle, radius + 14, size))
    for (text, _), (x, y) in zip(shape.fringe, outside, strict=True):
        node = svg.Rectangle(round(x - 5), round(y - 5), 10, 10, class_="outsider")
        node.append_title(text)
        drawing.extend([node, label(text, 13, 0, 0, transform=f"translate({x + 2:.0f} {y + 15:.0f}) rotate(55)")])
    return inline(drawing)


def matrix(shape: Shape) -> Markup:
    """A row and a column for each member. The rarer kind of cell is the one that is marked."""
    n, side = len(shape.labels), 340
    cell, labelled = side / n, n <= MOST_LABELLED
    size = min(15, 0.85 * cell)
    margin = round(10 + 0.58 * size * max(len(short(text)) for text in shape.labels)) if labelled else 2
    drawing = svg.Drawing(
        side + margin + 2, side + margin + 2, origin=(-margin, -margin), role="img", aria_label="Adjacency matrix"
    )
    drawing.append(svg.Rectangle(0, 0, side, side, class_="linked" if shape.dense else "unlinked"))

    def squares(cells: Sequence[tuple[int, int]], kind: str) -> svg.Path:
        return svg.Path(
            "".join(f"M{j * cell:.1f} {i * cell:.1f}h{cell:.1f}v{cell:.1f}h-{cell:.1f}z" for i, j in cells), class_=kind
        )

    marked = sorted(shape.missing if shape.dense else shape.edges)
    drawing.append(squares([(i, i) for i in range(n)], "self"))
    drawing.append(squares(marked + [(j, i) for i, j in marked], "missing" if shape.dense else "present"))
    if labelled:
        grid = "".join(f"M0 {i * cell:.1f}h{side}M{i * cell:.1f} 0v{side}" for i in range(1, n))
        drawing.append(svg.Path(grid, class_="grid"))
        for i, text in enumerate(shape.labels):
            drawing.append(label(text, size, -6, (i + 0.5) * cell, text_anchor="end"))
            drawing.append(label(text, size, 6, (i + 0.5) * cell, transform="rotate(-90)"))
    return inline(drawing)
