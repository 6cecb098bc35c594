"""Runs a user's program against one version of the package, and compares what two versions gave.

A program is a list of steps. Each is a `kplex` command, a Cypher statement or a Python expression. Its transcript has
only what programs may rely on: exit statuses, JSON, CSV, listings, written files, return values and kinds of error.
"""

import contextlib
import csv
import io
import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

FREE_TO_CHANGE = {"branches", "stages", "computeMillis", "createdAt", "pid", "reason"}
_ELEMENT_ID = re.compile(r"\d+:[0-9a-f-]{36}:\d+")


def record(steps, folder, env):
    """The outcome of each step. They run in one new process, in `folder`, with the package that `env` selects."""
    done = subprocess.run(
        [sys.executable, __file__], input=json.dumps(steps), cwd=folder, env=env, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return dict(zip(steps, json.loads(_ELEMENT_ID.sub("elementId", done.stdout)), strict=True))


def failures(outcomes):
    """The steps that ended in an error."""
    return [step for step, each in outcomes.items() if each.get("status") or each.keys() & {"fails", "raises"}]


def differences(old, new, in_order=True):
    """The steps on which a program that was written for `old` could break, with both outcomes."""
    return {step: (old[step], new[step]) for step in old if not keeps(old[step], new[step], in_order)}


def keeps(old, new, in_order=True):
    """Whether `new` has all that `old` has. It may have more fields."""
    if type(old) is not type(new):
        return False
    if isinstance(old, dict):
        return all(key in new and keeps(old[key], new[key], in_order) for key in old)
    if not isinstance(old, list):
        return old == new
    if in_order:
        return len(old) == len(new) and all(map(keeps, old, new))
    left = list(new)
    for item in old:
        if (match := next((at for at, other in enumerate(left) if keeps(item, other, False)), None)) is None:
            return False
        del left[match]
    return not left


def _command(text):
    from kplex_graphdb.cli import main

    words, stdin = re.fullmatch(r"(.*?)(?: < (\S+))?", text).groups()
    sys.argv, output, status = shlex.split(words), io.StringIO(), 0
    sys.stdin = io.TextIOWrapper(io.BytesIO(Path(stdin).read_bytes() if stdin else b""))
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(io.StringIO()):
        try:
            main()
        except SystemExit as leaving:
            status = leaving.code or 0
    return {"status": status, "output": None if status else _for_programs(sys.argv, output.getvalue())}


def _for_programs(words, output):
    if "--json" in words:
        document = json.loads(output)
        return document | {"groups": sorted(document.get("groups", []))} if "enumerate" in words else document
    if "--csv" in words:
        rows = csv.DictReader(io.StringIO(output))
        return {"rows": list(rows), "columns": {name: at for at, name in enumerate(rows.fieldnames)}}
    if "enumerate" in words:
        return sorted(output.splitlines())  # the order of a listing was never fixed
    return output.splitlines() if words[1:] == ["db", "env"] else None


def _cypher(text):
    import neo4j

    auth = (os.environ["NEO4J_USERNAME"], os.environ["NEO4J_PASSWORD"])
    with neo4j.GraphDatabase.driver(os.environ["NEO4J_URI"], auth=auth, notifications_min_severity="OFF") as driver:
        try:
            return {"rows": [row.data() for row in driver.execute_query(text).records]}
        except neo4j.exceptions.Neo4jError as error:
            return {"fails": error.code}


def _python(text, names):
    try:
        return {"returns": eval(text, names)}
    except names["kp"].KPlexError as error:
        return {"raises": {kind.__name__: True for kind in type(error).__mro__ if kind.__name__.endswith("Error")}}


def _promised(value):
    if isinstance(value, dict):
        if isinstance(linked := value.get("linkedTo"), str | list):  # its order depends on Neo4j's relationship ids
            value = value | {"linkedTo": sorted(linked.split(", ") if isinstance(linked, str) else linked)}
        return {str(key): _promised(item) for key, item in value.items() if key not in FREE_TO_CHANGE}
    return list(map(_promised, value)) if isinstance(value, list | tuple) else value


def _outcome(step, names):
    if step.startswith("kplex "):
        return _command(step)
    return _cypher(step) if step.startswith(("CALL ", "MATCH ", "CREATE ")) else _python(step, names)


if __name__ == "__main__":
    import importlib

    import kplex_graphdb

    known = {"kp": kplex_graphdb, "Path": Path, "module": importlib.import_module}
    print(json.dumps([_promised(_outcome(step, known)) for step in json.load(sys.stdin)], default=str))
