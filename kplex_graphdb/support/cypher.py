"""Loads the statements in procedures/cypher, and quotes names so that they are safe to put in a statement."""

import functools
import re
from collections.abc import Sequence
from pathlib import Path

from kplex_graphdb.errors import refusal

OWN_LABELS = ("KPlexRun", "KPlex", "KPlexCommunity", "KPlexStaged")
MEMBER_LABEL = "KPlexMember"

_IN_WHEEL = Path(__file__).parent / "statements"
_FOLDER = _IN_WHEEL if _IN_WHEEL.is_dir() else Path(__file__).parents[2] / "procedures" / "cypher"
_PART = re.compile(r"\{\{([\w/-]+)\}\}")
_OPENING_COMMENT = re.compile(r"\A(?://.*\n)+")


def file_text(name: str) -> str:
    return (_FOLDER / name).read_text(encoding="utf-8")


@functools.cache
def statement(name: str) -> str:
    """The statement, with each `{{path}}` replaced by the one at that path, less its opening comment."""
    return "".join(map(_with_parts, file_text(f"{name}.cypher").splitlines(keepends=True)))


def has_statement(name: str) -> bool:
    return (_FOLDER / f"{name}.cypher").is_file()


def _with_parts(line: str) -> str:
    indent = "\n" + " " * (len(line) - len(line.lstrip()))
    return _PART.sub(lambda part: _OPENING_COMMENT.sub("", statement(part[1])).strip().replace("\n", indent), line)


def checked_name(name: object, what: str) -> str:
    """Return `name` if Neo4j can store it: a non-empty string without NUL or surrogates. Otherwise raise InputError."""
    if not isinstance(name, str) or not name:
        raise refusal("A {} must be text that is not empty, not {!r}.", what, name)
    if "\0" in name or any("\ud800" <= c <= "\udfff" for c in name):
        raise refusal("A {} must be text that Neo4j can store. Remove the NUL or bad character from {!r}.", what, name)
    return name


def quote(name: str) -> str:
    """Quote a label, type or property name for Cypher. Values are never quoted: they are passed as parameters.

    Cypher decodes `\\u0060` into a backtick even between backticks, so backslashes are escaped too.
    """
    return "`" + name.replace("\\", "\\u005C").replace("`", "``") + "`"


def any_of(names: Sequence[str]) -> str:
    """The part of a pattern that matches any of these labels or types, or anything if there are none."""
    return ":" + "|".join(map(quote, names)) if names else ""


def either_way(types: Sequence[str]) -> str:
    """The pattern of a relationship `r` with any of these types, in either direction."""
    return f"-[r{any_of(types)}]-"


def among(variable: str, labels: Sequence[str]) -> str:
    """A Cypher condition: the node has none of `OWN_LABELS`, and has one of `labels` if any are given."""
    return (f"{variable}{any_of(labels)} AND " if labels else "") + f"NOT {variable}{any_of(OWN_LABELS)}"


def literal(value: object) -> str:
    """A number or string as a Cypher literal, only for statements shown to the user. Executed ones use parameters."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return repr(value)
    return "'" + str(value).replace("\\", "\\u005C" * 2).replace("'", "\\'") + "'"
