"""The HTML report: one file that loads nothing."""

import base64
import functools
import hashlib
import itertools
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from kplex_graphdb import __version__, wording
from kplex_graphdb.report import pictures
from kplex_graphdb.report.runs import GROUPS_DRAWN, MEMBERS_DRAWN, Run

_TEMPLATES = Path(__file__).parent / "templates"
_MOST_ROWS = 1500
_MOST_STRANGERS = 12
_MOST_SHARED = 10
_SAME_QUESTION = (
    "model",
    "nodeLabels",
    "relationshipTypes",
    "viaLabels",
    "minShared",
    "maxViaDegree",
    "query",
    "containing",
)


@functools.cache
def _template() -> jinja2.Template:
    loader = jinja2.FileSystemLoader(_TEMPLATES)
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {"count": wording.count, "n": "{:,}".format}
    environment.globals |= {"wording": wording, "pictures": pictures, "MEMBERS_DRAWN": MEMBERS_DRAWN}
    return environment.get_template("report.html")


def render(runs: Sequence[Run]) -> str:
    script = (_TEMPLATES / "report.js").read_text(encoding="utf-8")
    return _template().render(
        runs=[run | _details(run) for run in runs],
        series=_growth(runs),
        style=Markup((_TEMPLATES / "report.css").read_text(encoding="utf-8")),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        version=__version__,
    )


def _details(run: Run) -> dict[str, Any]:
    groups = [group for group in run["groups"] if group["members"]]
    drawn = [group | {"shape": pictures.shape_of(group)} for group in groups if "cypher" in group][:GROUPS_DRAWN]
    names = [{repr(member["member"]) for member in group["members"]} for group in drawn]
    memberships = Counter((repr(m["member"]), pictures.label(m)) for group in groups for m in group["members"])
    return {
        "drawn": drawn,
        "sizes": sorted(Counter(group["size"] for group in run["groups"]).items(), reverse=True),
        "overlaps": [[len(one & other) for other in names] for one in names],
        "shared": [(name, times) for (_, name), times in memberships.most_common(_MOST_SHARED) if times > 1],
        "rows": list(itertools.islice((row for group in groups for row in _rows(group)), _MOST_ROWS)),
        "memberships": memberships.total(),
        "captioned": any(member["caption"] is not None for group in groups for member in group["members"]),
    }


def _rows(group: dict[str, Any]) -> list[dict[str, Any]]:
    labels, rows = {member["index"]: pictures.label(member) for member in group["members"]}, []
    for member in group["members"][:_MOST_ROWS]:
        absent = (
            member["missing"] if "missing" in member else sorted(set(labels) - {member["index"], *member["linked"]})
        )
        strangers = ", ".join(labels.get(index, "(deleted)") for index in absent[:_MOST_STRANGERS])
        more = f" and {len(absent) - _MOST_STRANGERS:,} more" if len(absent) > _MOST_STRANGERS else ""
        rows.append(member | {"rank": group["rank"], "label": labels[member["index"]], "strangers": strangers + more})
    return rows


def _growth(runs: Sequence[Run]) -> list[list[Run]]:
    """Runs that differ in k alone, where there are several."""
    series = defaultdict(list)
    for run in runs:
        if run["mode"] == "find":
            series[repr([run.get(name) for name in _SAME_QUESTION])].append(run)
    return [
        sorted(alike, key=lambda run: run["k"]) for alike in series.values() if len({run["k"] for run in alike}) > 1
    ]
