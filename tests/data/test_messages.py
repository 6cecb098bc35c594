"""The core names options, and each front end spells them."""

import ast
import pickle
import re
from pathlib import Path

import pytest
import samples
import servers
from neo4j.exceptions import Neo4jError

import kplex_graphdb as kp
from kplex_graphdb.data.options import DECLARED, as_flags
from kplex_graphdb.errors import Message, spelled
from kplex_graphdb.jobs import JOBS, question_type
from kplex_graphdb.plugin.config import as_keys

PACKAGE = Path(kp.__file__).parent
SOURCES = {path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text()) for path in PACKAGE.rglob("*.py")}
# `connect` and `query` take these under the same names as the command.
NOT_DECLARED = {"uri", "database", "run", "node"}
for _job in JOBS:
    question_type(_job)  # its options are declared on import


def calls(tree, *names):
    found = (node for node in ast.walk(tree) if isinstance(node, ast.Call) and node.args)
    return [node for node in found if ast.unparse(node.func).split(".")[-1] in names]


def test_each_template_is_a_literal_and_names_real_options():
    """An f-string as a template would let a user's own text be taken for an option."""
    named = set()
    for name, tree in SOURCES.items():
        for call in calls(tree, "Message", "refusal", "doubt") if name not in ("errors.py", "read/messages.py") else ():
            template = call.args[0]
            assert isinstance(template, ast.Constant), (name, call.lineno)
            facts = [1] * len(re.findall(r"\{[^\w}]?[^}]*\}", template.value))
            assert len(facts) == len(call.args) - 1 or isinstance(call.args[-1], ast.Starred), (name, call.lineno)
            message = Message(template.value, *facts, **{each.arg: 1 for each in call.keywords})
            named.update(*(part for part in message.parts if not isinstance(part, str)))
    assert len(named) > 25 and named - set(DECLARED) == NOT_DECLARED


def test_only_the_command_and_the_declarations_write_flags():
    flags = re.compile(
        "|".join(re.escape(as_flags({name: None})) + r"\b" for name in {*DECLARED, *NOT_DECLARED} - {"k"})
    )
    for name, tree in SOURCES.items():
        exempt = [
            *calls(tree, "option", "like"),
            *(node for node in ast.walk(tree) if getattr(getattr(node, "func", None), "attr", "") == "described"),
            *(node for node in ast.walk(tree) if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)),
        ]
        allowed = {node for each in exempt for node in ast.walk(each)}
        for node in set(ast.walk(tree)) - allowed if not name.startswith("cli/") else ():
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                text = re.sub("`kplex [^`]*`", "", node.value)  # a whole command is the same for everybody
                assert not flags.search(text), (name, node.lineno)


def test_facts_are_never_spelled():
    odd = "<min_size> --min-size {k} min_size"
    error = kp.InputError(f"{odd}: " + Message("{} {!r}. Lower <min_size>, or give <show=odd>.", odd, odd, odd=odd))
    for each in (error, pickle.loads(pickle.dumps(error))):
        said = f"{odd}: {odd} '{odd}'. Lower "
        assert str(each) == f"{said}`min_size`, or give `show='{odd}'`."
        assert spelled(each, as_flags) == f"{said}--min-size, or give --show '{odd}'."
        assert spelled(each, as_keys) == f"{said}'minSize', or give show: '{odd}'."


def test_a_warning_is_spelled_for_its_reader(kplex, tmp_path, caplog):
    file = tmp_path / "accounts.csv"
    file.write_text("account,phone\na,1\nb,1\nc,1\n")
    result = kp.find(kp.read_graph(file, key="account", via="phone", max_via_degree=2), 1)
    assert "than `max_via_degree=2`" in caplog.text and "Raising `max_via_degree`" in result._repr_html_()
    flags = ["--key", "account", "--via", "phone", "--max-via-degree", 2, "--report", tmp_path / "out.html"]
    done = kplex("find", file, "-k", 1, *flags)
    assert "than --max-via-degree 2" in done.stderr and "Raising --max-via-degree" in done.stdout
    assert "Raising --max-via-degree" in (tmp_path / "out.html").read_text()


def test_an_error_is_spelled_for_each_front_end_and_keeps_the_users_names(kplex, local):
    servers.required_plugin_jar()
    local.add(samples.clique("abc"))
    with local.connect() as db, pytest.raises(kp.InputError, match="`via` needs `node_labels`"):
        db.project(via="Person")
    assert "--via needs --label" in kplex("find", "-k", 1, "--via", "Person", env=local.env, status=2).stderr
    with pytest.raises(Neo4jError, match="'via' needs 'nodeLabels'"):
        local.rows("CALL kplex.find.stats({k: 1, via: 'Person'})")
    for label in ("min_size", "--threads", "time limit"):
        with pytest.raises(Neo4jError, match=f"no label '{label}'"):
            local.rows("CALL kplex.find.stats({k: 1, nodeLabels: $label, minRels: 1})", label=label)
