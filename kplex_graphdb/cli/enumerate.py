"""`kplex enumerate`."""

import json as json_module
import sys
from typing import TYPE_CHECKING, Annotated

from kplex_graphdb.cli import answers, streams
from kplex_graphdb.cli.options import (
    File,
    FileFlags,
    Json,
    K,
    NoMemberLabel,
    ProjectionFlags,
    Scheduler,
    ServerFlags,
    Threads,
    TimeLimit,
    Write,
    grouped,
    output_flag,
    question_flag,
)
from kplex_graphdb.cli.sources import input_for
from kplex_graphdb.cli.terminal import print_json, warn, watched
from kplex_graphdb.errors import InputError
from kplex_graphdb.question import Question
from kplex_graphdb.wording import count as counted

if TYPE_CHECKING:
    from kplex_graphdb.solve.listing import Listing

MOST_WRITTEN = 10_000


@grouped
def enumerate_(
    *,
    file: File = None,
    k: K,
    min_size: Annotated[int | None, question_flag("Q", "Nothing smaller is wanted (default: max(3, 2K-1)).")] = None,
    limit: Annotated[
        int | None, question_flag("N", f"Stop after N groups ({MOST_WRITTEN:,} at most with --write).")
    ] = None,
    time_limit: TimeLimit = None,
    threads: Threads = None,
    scheduler: Scheduler = None,
    count: Annotated[bool, output_flag(None, "Print only how many there are.", "--count")] = False,
    write: Write = None,
    no_member_label: NoMemberLabel = False,
    json: Json = False,
    projection: ProjectionFlags,
    server: ServerFlags,
    file_flags: FileFlags,
) -> None:
    """List every maximal k-plex, one JSON array a line.

    \b
    Examples:
      kplex enumerate friends.csv -k 2 --min-size 10 | head
      kplex enumerate --label Person --key name -k 2 --min-size 10 --count
    """
    if write is not None:
        if count:
            raise InputError("--count lists no groups, so --write would have none to store. Leave one of them out.")
        if (limit or 0) > MOST_WRITTEN:
            raise InputError(f"--write stores up to {MOST_WRITTEN:,} groups. Lower --limit.")
        limit = MOST_WRITTEN if limit is None else limit
    question = Question(
        mode="enumerate",
        k=k,
        min_size=min_size,
        limit=limit,
        time_limit=time_limit,
        threads=threads,
        scheduler=scheduler,
    )
    with input_for(question, file, file_flags, projection, server, write, not no_member_label) as given:
        from kplex_graphdb.solve.listing import Listing

        listing = Listing(given.graph, given.question)
        answers.warn_about_graph(given.graph, always=True)
        if count:
            _count(listing, json)
            return
        groups = _list(listing, json, keep=write is not None)
        if write is not None:
            given.store(listing.result(groups), write, quietly=True)
            warn(f"Stored {counted(len(groups), 'group')} as the run {write!r}.")


def _count(listing: "Listing", json: bool) -> None:
    try:
        watched(listing.count_all)
    except KeyboardInterrupt:
        _print_count(listing, json)
        raise
    _print_count(listing, json)


def _print_count(listing: "Listing", json: bool) -> None:
    print_json({"count": listing.count, "complete": listing.complete} if json else listing.count)
    _warn_if_cut_short(listing, listing.count)


def _list(listing: "Listing", json: bool, keep: bool) -> list[list[int]]:
    """Print the groups as they come. With --json they stream out as one document."""
    tables, kept, printed = listing.tables(), list[list[int]](), 0
    table = watched(lambda: next(tables, None))  # an error here still leaves stdout empty
    sys.stdout.write('{"groups": [' if json else "")
    try:
        while table is not None:
            kept += table.tolist() if keep else []
            if lines := list(map(json_module.dumps, listing.names(table))):
                text = ("," if printed else "") + "\n" + ",\n".join(lines) if json else "\n".join(lines) + "\n"
                printed += len(lines)
                print(text, end="", flush=True)
            if streams.stdout_is_lost() and not keep:  # as after `| head`: the listing may have no end
                tables.close()
                return kept
            table = watched(lambda: next(tables, None))
    except KeyboardInterrupt:
        _end(listing, json, printed)
        raise
    _end(listing, json, printed)
    return kept


def _end(listing: "Listing", json: bool, printed: int) -> None:
    if json:
        print(f'\n], "count": {printed}, "complete": {json_module.dumps(listing.complete)}}}', flush=True)
    _warn_if_cut_short(listing, printed)


def _warn_if_cut_short(listing: "Listing", number: int) -> None:
    if not listing.complete:
        warn(f"The listing is cut short after {counted(number, 'group')}: it is not complete.")
