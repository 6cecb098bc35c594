"""A procedure's config map: its keys as options, and options as its keys."""

from typing import Any

from kplex_graphdb.data.filters import Filters
from kplex_graphdb.data.options import DECLARED, Options, as_flags
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.errors import InputError, Mention
from kplex_graphdb.plugin.protocol import Fields
from kplex_graphdb.support.cypher import literal

_NOT_IN_A_LISTING = ("key", "show")  # its rows hold nodes, and it stores no run


def keys_of(question_type: type[Question], call: str) -> dict[str, str]:
    """The keyword of each key that this call of the job's procedures takes."""
    classes: list[type[Options]] = [question_type, Projection, Filters]
    classes += [question_type.destination] if call == "write" and question_type.destination else []
    keys = {option.key: name for each in classes for name, option in each.options().items() if option.key}
    return {key: name for key, name in keys.items() if call != "enumerate" or key not in _NOT_IN_A_LISTING}


def as_keywords(config: Fields, question_type: type[Question], call: str) -> dict[str, Any]:
    keys = keys_of(question_type, call)
    for key in sorted(config.keys() - keys.keys()):
        raise InputError(f"Unknown key {key!r}. The keys are [{', '.join(sorted(keys))}]")
    return {keys[key]: value for key, value in config.items() if value is not None}


def as_keys(options: Mention) -> str:
    """The procedures' spelling of options.

    >>> as_keys({"min_size": None}), as_keys({"show": "name"}), as_keys({"query": None})
    ("'minSize'", "show: 'name'", "the command's --query")
    """
    if not all(name in DECLARED and DECLARED[name].key for name in options):
        return f"the command's {as_flags(options)}"
    keys = ((DECLARED[name].key, value) for name, value in options.items())
    return ", ".join(f"'{key}'" if value is None else f"{key}: {literal(value)}" for key, value in keys)
