"""The public surface. A release may add to these lists, and may never change or remove an entry."""

import dataclasses
import inspect
import json
import re
from pathlib import Path

import typer

import kplex_graphdb as kp
from kplex_graphdb.cli.app import app

ROOT = Path(__file__).parents[2]
LISTING = "graph, k, *, min_size=None, {}time_limit=None, threads=None, scheduler=None"
FILTERS = "node_where=None, rel_where=None, mutual=False, min_rels=None"
WEIGHTS = "weight=None, weight_by_count=False"
CALLS = {
    "find": "graph, k, *, model='plex', min_size=None, containing=None, top=None, overlap=None, time_limit=None, "
    "threads=None, scheduler=None, algorithm=None",
    "enumerate_plexes": LISTING.format("limit=None, "),
    "count_plexes": LISTING.format(""),
    "find_communities": "graph, *, k=3, min_size=None, resolution=1.0, time_limit=None, threads=None, "
    f"levels=False, level=None, {WEIGHTS}",
    "reduce": "graph, k, *, min_size, model='plex', threads=None",
    "read_graph": "path, *, format=None, columns=None, delimiter=None, header=None, encoding=None, "
    f"key=None, show=None, via=None, min_shared=None, max_via_degree=None, {FILTERS}, sheet=None, nodes=None, "
    + WEIGHTS,
    "connect": "uri=None, *, auth=None, database=None",
    "Graph.from_edges": "edges",
    "Graph.from_table": "table, *, columns=None, key=None, show=None, via=None, min_shared=None, "
    f"max_via_degree=None, {FILTERS}, nodes=None, {WEIGHTS}",
    "Database.project": "self, *, node_labels=None, relationship_types=None, key=None, show=None, via=None, "
    f"min_shared=None, max_via_degree=None, {FILTERS}, query=None, param=None, k=None, model='plex', "
    f"min_size=None, containing=None, {WEIGHTS}",
    "Database.write": "self, result, name, *, member_label=True, property=None",
    "Database.query": "self, name, *, run=None, node=None",
}
ATTRIBUTES = {
    "Graph": "edge_count edges from_edges from_table node_count nodes",
    "Result": "branches groups k members model optimal size skipped skipped_count stages to_dict to_pandas upper_bound",
    "Group": "captions connected density edges evidence members single_source size to_dict",
    "Communities": "assigned communities community complete levels membership modularity to_dict to_pandas "
    "weighted_modularity",
    "Database": "close project query write",
}
ERRORS = ["KPlexError", "InputError", "DatabaseError", "GraphChangedError", "TimeLimitError"]

SERVER = "--uri --user --database --env-file"
FILE = "--format --columns --delimiter --header --no-header --encoding --sheet --nodes"
GRAPH = f"--label --rel-type --key --show --via --min-shared --max-via-degree --query --param {SERVER} {FILE}"
GRAPH += " --node-where --rel-where --mutual --min-rels --weight --weight-by-count"
SEARCH = f"-k --min-size --time-limit --threads --scheduler --write --no-member-label --json {GRAPH}"
COMMANDS = {
    "demo": "",
    "find": f"--model --containing --top --overlap --algorithm --report --csv --write-property {SEARCH}",
    "communities": "-k --min-size --resolution --time-limit --threads --write --write-property --report --json --csv "
    f"--levels --level {GRAPH}",
    "sweep": f"--max-k --time-limit --threads --report --json {GRAPH}",
    "enumerate": f"--limit --count {SEARCH}",
    "reduce": f"-k --min-size --model --threads -o --output --json {GRAPH}",
    "load": f"--label --rel-type --key --via --every-row --json {SERVER} {FILE}",
    "query": f"--run --node --json --csv --cypher {SERVER}",
    "report": f"-o --output --format {SERVER}",
    **dict.fromkeys(["runs list", "runs show", "runs drop"], f"--json {SERVER}"),
    **dict.fromkeys(["db stop", "db status", "db cypher"], "--json"),
    "db start": "--memory --plugin --json",
    "db env": "",
}
PROCEDURES = [
    "find.stream",
    "find.stats",
    "find.write",
    *(f"communities.{mode}" for mode in ("stream", "stats", "write")),
    "enumerate.stream",
    "query",
    "runs.drop",
]


def test_python():
    assert sorted(kp.__all__) == sorted([*(name for name in CALLS if "." not in name), *ATTRIBUTES, *ERRORS])
    assert all(issubclass(getattr(kp, name), kp.KPlexError) for name in ERRORS)
    for name, expected in CALLS.items():
        owner, _, method = name.partition(".")
        function = getattr(getattr(kp, owner), method) if method else getattr(kp, owner)
        plain = [p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()]
        assert str(inspect.Signature(plain)) == f"({expected})"
        assert ">>>" in function.__doc__ or "Example::" in function.__doc__
    for name, expected in ATTRIBUTES.items():
        names = {*dir(getattr(kp, name)), *getattr(getattr(kp, name), "__dataclass_fields__", ())}
        assert sorted(name for name in names if not name.startswith("_")) == expected.split()
    assert Path(kp.__file__).with_name("py.typed").exists()


def flags_by_command(group, prefix=""):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from flags_by_command(command, f"{name} ")
        else:
            yield prefix + name, {flag for p in command.params for flag in p.opts + p.secondary_opts if flag[0] == "-"}


def test_the_command(kplex):
    flags = dict(flags_by_command(typer.main.get_command(app)))
    assert flags == {name: set(listed.split()) for name, listed in COMMANDS.items()}
    documented = set(re.findall(r"-[\w-]+", (ROOT / "docs/reference.md").read_text()))
    assert set().union(*flags.values()) <= documented
    assert kplex("--version").stdout == f"kplex {kp.__version__}\n"


def test_the_procedures():
    source = (ROOT / "procedures/plugin/src/main/java/kplex/Procedures.java").read_text()
    assert re.findall(r'@Procedure\(name = "kplex\.([\w.]+)"', source) == PROCEDURES


def test_a_group_is_a_plain_dataclass():
    result = kp.find(kp.Graph.from_edges([(1, 2), (2, 3), (1, 3), (4, 5), (5, 6), (4, 6)]), k=1, top=2)
    assert json.loads(json.dumps(dataclasses.asdict(result.groups[0])))["size"] == 3
    assert dataclasses.replace(result, groups=result.groups[1:]).to_dict()["groups"] == [result.groups[1].to_dict()]
