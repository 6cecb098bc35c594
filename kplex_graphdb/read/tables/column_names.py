"""Guessing from a column's name what the column holds."""

import itertools
import re
from collections.abc import Iterator, Sequence

_THING = r"(?:node|vertex|user|account|person|name|id|label|key)*"
_SOURCE = re.compile(rf"{_THING}(?:source|src|from|start|sender|origin){_THING}")
_TARGET = re.compile(rf"{_THING}(?:target|tgt|dst|dest|destination|to|end|receiver|recipient){_THING}")
_RELATION = re.compile(r"(?:interaction|relation(?:ship)?|rel|predicate)(?:type|id)?")
_NOT_AN_END = re.compile(
    r"|(?:edge|row)?(?:id|index|no|nr)|(?:unnamed|indexlevel)\d*|weight|type|label|amount|count|onset|terminus"
    rf"|(?:start|end)?(?:date|time)+(?:stamp)?|{_RELATION.pattern}"
)
_PARENT = re.compile(
    r"(?:parent|manager|boss|supervisor|reportsto|referrer|referredby|invitedby|(?:in)?replyto)(?:id)?"
)
_NODE_WORD = re.compile(
    r"(?:node|vertex|user|account|person|people|name|id|friend|follower|followee|followed|member|author|actor"
    r"|character|customer|contact|neighbou?r|parent|child|head|tail|subject|object|gene|protein|page|item|payer"
    r"|payee|caller|callee|left|right|first|second|numeric|other|quelle|ziel|von|nach"
    r"|winner|loser|buyer|seller|lender|borrower|participant|whom?)+[12ab]?"
)
_DEFAULT_NAME = re.compile(r"(?:V|X|Var|[Cc]ol(?:umn)?)[ _]?\d")  # of R, Excel, Polars and DuckDB
_CYPHER_COLUMN = re.compile(
    r"[A-Za-z]\w*\.(?:name|id|title|key|label|uuid|\w*(?:_id|Id|_name|Name))|\w+\([A-Za-z]\w*\)"
)
_PAIRS = {"u v", "i j", "s t", "a b", "n m", "caller callee", "payer payee", "follower followee", "follower followed"}
_PAIRS |= {"parent child", "head tail", "subject object", "citing cited", "ego alter", "von nach", "quelle ziel"}
_PAIRS |= {"winner loser", "buyer seller", "lender borrower", "tail head", "who whom"}
_SIDES = {"1 2", "a b", "0 1", "x y", "n m", "left right", "first second", "home away", "orig dest", "src dst"}
_SIDES |= {"source target", "source destination", "origin destination", "sender receiver", "from to"}
_PEOPLE = "user|customer|client|account|person|member|author|actor|student|employee|reviewer|buyer|patient|player"
_THINGS = (
    "item|movie|film|product|book|isbn|asin|sku|phone|e?mail|device|address|tag|paper|article|group|event|shop|store"
    "|merchant|business|ip|card|song|track|artist|album|repo|project|course|page|venue|company|team|game|recipe|hotel"
)
_KIND = re.compile(rf"(?:({_PEOPLE})|({_THINGS}))s?(?:id|name|no|number|key|title|address)?")


def normalised(cell: str) -> str:
    """A column's name in lower case without punctuation. neo4j-admin's `:START_ID` and `:END_ID` give start and end."""
    if admin := re.search(r":(start|end)_id", cell.lower()):
        return admin[1]
    return re.sub(r"[\W_]", "", cell.lower())


def named_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """The positions of two columns with names such as `source` and `target`, or None."""
    names = [normalised(cell) for cell in header]
    for pair in (("source", "target"), (_SOURCE, _TARGET)):
        found = [[i for i, name in enumerate(names) if re.fullmatch(pattern, name)] for pattern in pair]
        if all(found):
            return found[0][0], found[1][0]
    return None


def known_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """The positions of two columns with names such as `tail` and `head`, or `caller` and `callee`, or None."""
    places = {normalised(name): at for at, name in enumerate(header) if len(name) > 1}
    pairs = ([places.get(name, -1) for name in pair.split()] for pair in sorted(_PAIRS))
    return next(((min(pair), max(pair)) for pair in pairs if -1 not in pair), None)


def are_a_pair(one: str, other: str) -> bool:
    """Whether the names belong together, as do `u` and `v`, `node_1` and `node_2`, or `a.name` and `b.name`."""
    if f"{normalised(one)} {normalised(other)}" in _PAIRS or named_ends([one, other]):
        return True
    words = [re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+", name) for name in (one, other)]
    differing = [(a.lower(), b.lower()) for a, b in itertools.zip_longest(*words, fillvalue="") if a != b]
    return len(differing) == 1 and " ".join(differing[0]) in _SIDES and not re.search("year|date|time", normalised(one))


def child_and_parent(header: Sequence[str]) -> tuple[int, int] | None:
    """The id and parent columns of a table such as `id, name, parent_id`, where `id` is a node and not a row index."""
    names = list(map(normalised, header))
    parents = [at for at, name in enumerate(names[:3]) if _PARENT.fullmatch(name)]
    is_tree = names[0] == "id" and parents and not any(are_a_pair(*pair) for pair in _near_pairs(header))
    return (0, parents[0]) if is_tree else None


def is_triple_header(names: Sequence[str]) -> bool:
    """Whether the first three names are a header such as `source, relation, target`."""
    return len(names) > 2 and are_a_pair(names[0], names[2]) and bool(_RELATION.fullmatch(normalised(names[1])))


def is_attribute_column(name: str) -> bool:
    """Whether a column with this name, such as `weight` or `date`, is unlikely to hold an end of an edge."""
    return bool(_NOT_AN_END.fullmatch(normalised(name)))


def is_node_header(names: Sequence[str]) -> bool:
    """Whether the first two names are typical of node columns, such as `user, friend` or R's default `V1, V2`."""
    return len(names) > 1 and any(all(map(test, names[:2])) for test in (is_node_word, _DEFAULT_NAME.fullmatch))


def is_node_word(name: str) -> bool:
    return bool(_NODE_WORD.fullmatch(normalised(name)) or _PARENT.fullmatch(normalised(name)))


def is_certain_header(names: Sequence[str]) -> bool:
    """Whether two nearby cells, such as `node1, node2` or `a.name, b.name`, must be column names and not nodes."""
    return any(
        all(map(_CYPHER_COLUMN.fullmatch, pair)) or (are_a_pair(*pair) and all(map(is_node_word, pair)))
        for pair in _near_pairs(names)
    )


def _near_pairs(names: Sequence[str]) -> Iterator[tuple[str, str]]:
    return ((names[i], names[j]) for i in range(min(len(names), 30)) for j in (i + 1, i + 2) if j < len(names))


def id_spaces(one: str, other: str) -> tuple[str, str] | None:
    """The two id spaces of a neo4j-admin header, if they differ."""
    spaces = [match[1] for name in (one, other) if (match := re.search(r"(?i):(?:start|end)_id\((.*)\)", name))]
    return (spaces[0], spaces[1]) if len(set(spaces)) == 2 else None


def are_two_kinds(one: str, other: str) -> bool:
    """Whether the names are of different kinds of thing, such as `userId` and `movieId`."""
    left, right = _KIND.fullmatch(normalised(one)), _KIND.fullmatch(normalised(other))
    return bool(left and right and left[2] != right[2])
