"""The HTML report: one file that loads nothing."""

import base64
import dataclasses
import functools
import hashlib
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import jinja2
from markupsafe import Markup

from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.run import Member, Outsider, RankedGroup, Run
from kplex_graphdb.show import communities, evidence, sentences
from kplex_graphdb.show.report import charts, ring_chart
from kplex_graphdb.show.report.sections import Section, drawn_groups
from kplex_graphdb.support.version import VERSION

_TEMPLATES = Path(__file__).parent / "templates"
_MOST_ROWS = 1500
_MOST_MISSING = 12
_MOST_SHARED = 10


class _Drawn(NamedTuple):
    group: RankedGroup
    fringe: list[Outsider] | None
    shape: charts.Shape


class _Row(NamedTuple):
    group: RankedGroup
    member: Member
    not_linked_to: str


class _Details(NamedTuple):
    """What the template shows of a section, beyond its run."""

    drawn: list[_Drawn]
    sizes: list[tuple[int, int]]  # each with its number of groups
    overlaps: list[list[int]]  # the members that two drawn groups share
    shared: list[tuple[str, int]]  # the members that are in the most groups
    rows: list[_Row]
    memberships: int
    captioned: bool
    single_sources: int


@functools.cache
def _template() -> jinja2.Template:
    loader = jinja2.FileSystemLoader(_TEMPLATES)
    environment = jinja2.Environment(
        loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters |= {"count": sentences.count, "n": "{:,}".format}
    environment.globals |= {
        "sentences": sentences,
        "communities": communities,
        "most_rows": _MOST_ROWS,
        "charts": charts,
        "evidence": evidence,
        "ring_chart": ring_chart,
        "details_of": _details,
    }
    return environment.get_template("report.html")


def render(sections: Sequence[Section], advice: str = "") -> str:
    script, runs = (_TEMPLATES / "report.js").read_text(encoding="utf-8"), [section.run for section in sections]
    return _template().render(
        sections=sections,
        runs=runs,
        advice=advice,
        series=_differing_in_k(runs),
        style=Markup((_TEMPLATES / "report.css").read_text(encoding="utf-8")),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        version=VERSION,
    )


def _details(section: Section) -> _Details:
    groups, drawn = [group for group in section.run.groups if group.members], []
    for group in drawn_groups(section.run):
        fringe = None if section.fringes is None else section.fringes[group.rank]
        drawn.append(_Drawn(group, fringe, charts.shape_of(group, fringe or [])))
    names = [{repr(member.name) for member in each.group.members} for each in drawn]
    memberships = Counter((repr(member.name), str(member.label)) for group in groups for member in group.members)
    return _Details(
        drawn=drawn,
        sizes=sorted(Counter(group.size for group in section.run.groups).items(), reverse=True),
        overlaps=[[len(one & other) for other in names] for one in names],
        shared=[(label, times) for (_, label), times in memberships.most_common(_MOST_SHARED) if times > 1],
        rows=list(itertools.islice((row for group in groups for row in _rows(group)), _MOST_ROWS)),
        memberships=memberships.total(),
        captioned=any(member.caption is not None for group in groups for member in group.members),
        single_sources=sum(bool(group.single_source) for group in section.run.groups),
    )


def _rows(group: RankedGroup) -> Iterator[_Row]:
    labels = {member.index: str(member.label) for member in group.members}
    for member in group.members:
        missing = group.missing(member)
        more = f" and {len(missing) - _MOST_MISSING:,} more" if len(missing) > _MOST_MISSING else ""
        yield _Row(group, member, ", ".join(labels.get(i, "(deleted)") for i in missing[:_MOST_MISSING]) + more)


def _differing_in_k(runs: Sequence[Run]) -> list[list[Run]]:
    """Series of runs that asked the same of the same graph, with more than one k."""
    series = defaultdict(list)
    for run in runs:
        if run.question.mode == "find":
            graph = dataclasses.replace(run.projection or Projection(), key=None, show=None, param=None)
            series[graph, run.question.model, run.question.containing].append(run)
    by_k = (sorted(alike, key=lambda run: run.question.k) for alike in series.values())
    return [alike for alike in by_k if alike[0].question.k != alike[-1].question.k]
