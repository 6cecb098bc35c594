"""The command and the plugin's worker take their options from the declarations. Python and the reference name them by
hand, so these tests hold them to the declarations.
"""

import inspect
import re
import typing

import pytest
from servers import ROOT

import kplex_graphdb as kp
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.filters import Filters
from kplex_graphdb.data.projection import Linking, Projection
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.jobs import JOBS, question_type


def options(*classes, without=""):
    return {name: option for each in classes for name, option in each.options().items() if name not in without.split()}


FUNCTIONS = {
    kp.find: options(question_type("find")),
    kp.enumerate_plexes: options(question_type("enumerate")),
    kp.count_plexes: options(question_type("enumerate"), without="limit"),
    kp.find_communities: options(question_type("communities"))
    | {name: Linking.options()[name] for name in ("weight", "weight_by_count")},
    kp.reduce: options(question_type("reduce")),
    kp.read_graph: options(ReadOptions, Linking, Filters),
    kp.Graph.from_table: options(ReadOptions, Linking, Filters, without="format delimiter header encoding sheet"),
    kp.Database.write: options(Destination),
    kp.Database.project: options(Projection, Filters)
    | {
        name: question_type("find").options()[name]._replace(required=False)
        for name in ("k", "model", "min_size", "containing")
    },
}
EVERY_OPTION = options(*map(question_type, JOBS), Projection, Filters, Destination, ReadOptions)


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_a_function_takes_its_declared_options_with_their_defaults_and_types(function):
    parameters = dict(inspect.signature(function).parameters)
    for subject in ("self", "graph", "path", "table", "result"):
        parameters.pop(subject, None)
    assert parameters.keys() == FUNCTIONS[function].keys()
    for name, option in FUNCTIONS[function].items():
        default = None if option.needs not in (None, "name") or option.default == () else option.default
        assert parameters[name].default == (inspect.Parameter.empty if option.required else default), name
        annotation = parameters[name].annotation
        if option.type.flag_type in (int, float, bool):
            assert option.type.flag_type in (annotation, *typing.get_args(annotation)), name


def test_the_reference_gives_each_options_names():
    table = (ROOT / "docs/reference.md").read_text().partition("## Options")[2].partition("\n## ")[0]
    rows = [line.split("|")[1:5] for line in table.splitlines() if line.startswith("| `-")]
    in_python = {name for declared in FUNCTIONS.values() for name in declared}
    for name, option in EVERY_OPTION.items():
        flag = option.flag.partition("/")[0]
        [(_, python, procedure, stored)] = [row for row in rows if flag in re.findall(r"-[\w-]+", row[0])]
        assert (name in re.findall(r"\w+", python)) == (name in in_python), name
        assert (f"`{option.key}`" in procedure) == (option.key is not None), name
        assert (f"`{option.stored_as}`" in stored) == bool(option.stored_in), name


def test_jobs_that_share_an_option_share_its_names():
    for job in JOBS:
        for name, option in question_type(job).options().items():
            known = EVERY_OPTION[name]
            assert (option.flag, option.key, option.stored_as) == (known.flag, known.key, known.stored_as)


@pytest.mark.parametrize(
    "given",
    [
        question_type("find")(k=2, model="club", min_size=4, containing=["a"], top="all", overlap=1),
        question_type("communities")(k=2, min_size=4, resolution=0.5),
        Projection.of({"node_labels": "A", "relationship_types": "R", "key": "id", "show": "name", "via": "B"}),
        Projection.of({"node_where": "a > 1", "rel_where": ["b = x", "c < 2"], "mutual": True, "min_rels": 2}),
        Destination(name="core", member_label=False, property="rank"),
    ],
)
def test_stored_options_come_back_as_they_were(given):
    assert type(given).from_stored({option.stored_as: value for option, value in given.to_store()}) == given


@pytest.mark.parametrize(
    "name", [name for name, option in EVERY_OPTION.items() if option.type.flag_type in (int, float)]
)
@pytest.mark.parametrize("value", [-1, True, "2", float("nan")])
def test_a_number_is_checked_wherever_it_is_taken(name, value):
    others = {"k": 1, "min_size": 2, "top": 2, "via": "A", "node_labels": "B"}
    holders = [each for each in (*map(question_type, JOBS), Projection, Filters) if name in each.options()]
    assert holders
    for holder in holders:
        with pytest.raises(kp.InputError, match=f"`{name}` must be"):
            holder.of(others | {name: value})


@pytest.mark.parametrize(
    ("holder", "name"),
    [
        (question_type("find"), "model"),
        (question_type("communities"), "k"),
        (question_type("communities"), "resolution"),
        (Filters, "mutual"),
        (Destination, "member_label"),
    ],
)
def test_none_is_refused_where_the_default_is_something_else(holder, name):
    with pytest.raises(kp.InputError, match="None"):
        holder.of({"k": 1, "name": "core", name: None})


def test_too_many_groups_to_store_are_refused_before_connecting(kplex):
    assert "Lower --limit" in kplex("enumerate", "-k", 2, "--write", "all", "--limit", 20_000, status=2).stderr
