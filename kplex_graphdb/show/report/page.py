"""Renders the HTML report as one self-contained file. The summary is static; a script draws the charts and tables."""

import base64
import dataclasses
import functools
import hashlib
import html
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import jinja2
from markupsafe import Markup

from kplex_graphdb.data.options import as_flags
from kplex_graphdb.data.run import Run
from kplex_graphdb.data.search_state import Stage
from kplex_graphdb.errors import Message, Spelling, in_python, spelled
from kplex_graphdb.show import evidence, sentences
from kplex_graphdb.show.report.contents import Contents, compact, contents_of
from kplex_graphdb.show.report.sections import Section
from kplex_graphdb.show.sizes import size_ranges
from kplex_graphdb.support.version import VERSION

_HERE = Path(__file__).parent
_LIBRARIES = ("dispatch", "timer", "quadtree", "force", "hierarchy")
_SCRIPTS = ("dom", "run", "table", "layout", "map", "group_charts", "community_chart", "details", "search", "page")


class PageFormat(NamedTuple):
    megabytes: int  # the page's size limit
    is_compact: bool
    spelling: Spelling = as_flags


FILE, NOTEBOOK = PageFormat(5, is_compact=False), PageFormat(2, is_compact=True, spelling=in_python)


class Advice(NamedTuple):
    """The k that a sweep suggests, and why."""

    k: int
    reason: str
    title: str | None  # the input file's name


def render(sections: Sequence[Section], advice: Advice | None = None, form: PageFormat = FILE) -> str:
    script, runs = _script(), [section.run for section in sections]
    page = _template(form.spelling).render(
        runs=runs,
        titles=[section.title for section in sections],
        contents=_all_contents(sections, form),
        advice=advice,
        form=form,
        series=_differing_in_k(runs),
        style=Markup(_read("templates/report.css")),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        version=VERSION,
    )
    return page.encode(errors="backslashreplace").decode()  # UTF-8 cannot encode a lone surrogate in a name


def in_frame(section: Section) -> str:
    """The compact report in an iframe, for a notebook. The frame keeps the report's styles and the notebook's apart."""
    page = html.escape(render([section], form=NOTEBOOK))
    style = "width: 100%; height: 780px; border: 1px solid #dfe4ea; resize: vertical"
    return f'<iframe title="Overview of the result" sandbox="allow-scripts" srcdoc="{page}" style="{style}"></iframe>'


def _all_contents(sections: Sequence[Section], form: PageFormat) -> list[Contents]:
    """Pack each section with an equal share of the bytes left. Small runs go first, so large ones get the surplus."""
    left, found = 970_000.0 * form.megabytes - 130_000 - 20_000 * len(sections), {}
    by_size = sorted(range(len(sections)), key=lambda at: sum(sections[at].run.sizes))
    for done, at in enumerate(by_size):
        found[at] = contents_of(sections[at], max(left, 20_000) / (len(sections) - done))
        left -= found[at].size
    return [found[at] for at in range(len(sections))]


def _read(name: str) -> str:
    return (_HERE / name).read_text(encoding="utf-8")


@functools.cache
def _script() -> str:
    """All JavaScript of the page. Each D3 module's first line, a comment with a URL, is replaced by one licence."""
    libraries = (_read(f"d3/d3-{name}.min.js").partition("\n")[2] for name in _LIBRARIES)
    licence = f"/* D3 ({', '.join(_LIBRARIES)})\n{_read('d3/LICENSE')}*/\n"
    return licence + "".join(libraries) + "\n".join(_read(f"scripts/{name}.js") for name in _SCRIPTS)


@functools.cache
def _template(spelling: Spelling) -> jinja2.Template:
    loader = jinja2.FileSystemLoader(_HERE / "templates")
    environment = jinja2.Environment(
        loader=loader,
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: spelled(value, spelling) if isinstance(value, Message) else value,
    )
    environment.filters |= {"count": sentences.count, "n": "{:,}".format, "json": lambda data: Markup(compact(data))}
    environment.globals |= {"sentences": sentences, "evidence": evidence, "size_ranges": size_ranges, "merged": _merged}
    return environment.get_template("report.html")


def _merged(stages: Sequence[Stage]) -> Sequence[Stage]:
    """Merge the stages that have the same name and engine into one, with their total time and their largest graph."""
    alike = defaultdict(list)
    for stage in stages:
        alike[stage.name, stage.engine].append(stage)
    return [
        dataclasses.replace(max(each, key=lambda stage: stage.edges), seconds=sum(stage.seconds for stage in each))
        for each in alike.values()
    ]


def _differing_in_k(runs: Sequence[Run]) -> list[list[tuple[int, Run]]]:
    """The series for the chart of size against k: runs with the same graph, model and anchors, but not all the same k.

    Each series is a list of (the run's number in the page, run), sorted by k.
    """
    series = defaultdict(list)
    for number, run in enumerate(runs, 1):
        if run.series is not None:
            series[run.series].append((number, run))
    by_k = (sorted(alike, key=lambda each: each[1].question.k) for alike in series.values())
    return [alike for alike in by_k if alike[0][1].question.k != alike[-1][1].question.k]
