"""Writing and dropping runs: dividing the protocol's steps into transactions that fit the server's limits."""

import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial

from kplex_graphdb.data.destination import Destination
from kplex_graphdb.database.connection import Connection, Transaction
from kplex_graphdb.errors import KPlexError, Message
from kplex_graphdb.store import owned_property
from kplex_graphdb.store.protocol import STEPS, Protocol, Row, Step, UnknownRunError
from kplex_graphdb.store.read_run import unknown_run
from kplex_graphdb.store.write_parameters import MAX_LINKS, StoredForm
from kplex_graphdb.store.writer import PER_TRANSACTION, Writer, sole_writer
from kplex_graphdb.support import progress

Work = list[tuple[Step, Sequence[Row]]]  # steps, each with a batch of its rows

# What a row of each list of the stored form costs, in memberships. Any other row costs one.
_COSTS: dict[str, Callable[[Row], float]] = {
    "groups": lambda group: 1 + sum(1 + len(each["properties"].get("missing", ())) // 32 for each in group["members"]),
    "members": lambda member: (1 + len(member["links"])) * PER_TRANSACTION / MAX_LINKS,
    "evidence": lambda each: 1 + len(each["properties"]["members"]) // 32,
    "communities": lambda _: 2,
    "levels": lambda _: 2,
    "community_members": lambda some: len(some["ids"]),
}


def check_writable(connection: Connection, destination: Destination) -> None:
    """Raise if a run of that name is in a newer format, if the property is taken, or if the user may not write."""
    protocol = Protocol(run=destination.name, property=destination.property)
    connection.require_writer()
    connection.write(partial(_run, protocol, _without_rows("before search")))


def write_run(connection: Connection, form: StoredForm) -> None:
    owned = form["run"].get("writeProperty")
    owned_property.require_unconstrained(connection, owned)
    work = [(step, batch) for step in STEPS["write"] for batch in (_batches(form, step.rows) if step.rows else [()])]
    is_small = (
        len(lists := [step.rows for step, _ in work if step.rows]) == len(set(lists))
        # A node counts twice: for its community and for its core.
        and 2 * sum(map(_COSTS["community_members"], form["community_members"])) <= PER_TRANSACTION
    )
    with sole_writer(connection) as writer:
        _follow(writer, work, is_small, form["run"]["name"], owned, properties=form["run"])


def drop_run(connection: Connection, name: str) -> None:
    try:
        with sole_writer(connection) as writer:
            writer.write(partial(_run, Protocol(run=name), _without_rows("before drop")))
            _follow(writer, _without_rows("drop"), is_small=True, run=name)
    except UnknownRunError:
        raise unknown_run(connection, name) from None


def _without_rows(name: str) -> Work:
    return [(step, ()) for step in STEPS[name]]


def _follow(writer: Writer, work: Work, is_small: bool, run: str, owned: str | None = None, **more: object) -> None:
    limits = {"small": PER_TRANSACTION, "constrained": [], "most": None}
    protocol = Protocol(run=run, property=owned, token=uuid.uuid4().hex, **limits, **more)
    writer.clear_staged()
    _repair(writer, protocol)
    if is_small and not owned_property.is_large(writer.connection, run):
        writer.write(partial(_run, protocol, work))
        return
    with ExitStack() as stack:
        for done, together in enumerate(transactions := _transactions(work)):
            if (step := together[0][0]).name == "property":
                if not step.parameters["set"]:  # the first step that changes what readers see
                    stack.enter_context(owned_property.warning_if_cut_short(writer.connection, run, owned))
                owned_property.change_in_batches(writer, run, step.parameters["set"])
            else:
                progress.listener().step("write", done, len(transactions))
                writer.write(partial(_run, protocol, together))


def _run(protocol: Protocol, work: Work, tx: Transaction) -> None:
    for step, rows in work:
        protocol.run(tx, step, rows)


def _repair(writer: Writer, protocol: Protocol) -> None:
    [step] = STEPS["repair"]
    for case in writer.connection.read(partial(protocol.cases, step=step)):
        try:
            owned_property.change_in_batches(writer, case["run"], case["set"])
        except KPlexError as error:  # this failure must not block writing other runs
            note = Message("The property of the run {!r} is only partly set. Write it again. {}", case["run"], error)
            progress.listener().note(note)


def _transactions(work: Work) -> list[Work]:
    transactions: list[Work] = []
    for step, rows in work:
        transactions += [] if step.joined else [[]]
        transactions[-1].append((step, rows))
    return transactions


def _batches(form: StoredForm, name: str) -> Iterator[list[Row]]:
    batch, spent = list[Row](), 0.0
    for row in form.get(name, ()):
        cost = _COSTS[name](row) if name in _COSTS else 1
        if batch and spent + cost > PER_TRANSACTION:
            yield batch
            batch, spent = [], 0
        batch.append(row)
        spent += cost
    if batch:
        yield batch
