"""`kplex enumerate`."""

import json as json_module
import sys
from typing import TYPE_CHECKING, Annotated, Any

from kplex_graphdb.cli import streams
from kplex_graphdb.cli.inputs import destination_from, input_for, question_from
from kplex_graphdb.cli.options import (
    Declared,
    File,
    FileOptions,
    FilterOptions,
    Json,
    Options,
    ServerFlags,
    grouped,
    output_flag,
)
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import MOST_STORED_GROUPS, Question
from kplex_graphdb.errors import InputError
from kplex_graphdb.show.sentences import count as counted
from kplex_graphdb.show.terminal.console import print_json, warn
from kplex_graphdb.show.terminal.progress_bar import with_progress

if TYPE_CHECKING:
    from kplex_graphdb.usecases.enumerate import Listing

About = dict[str, Any] | None  # the JSON fields on filters and skipped shared nodes; None without --json


@grouped
def enumerate_(
    *,
    file: File = None,
    asked: Annotated[Options, Declared(Question, "enumerate")],
    count: Annotated[bool, output_flag(None, "Print only the number of groups.", "--count")] = False,
    storing: Annotated[Options, Declared(Destination, "enumerate")],
    json: Json = False,
    projection: Annotated[Options, Declared(Projection, "enumerate")],
    filters: FilterOptions,
    server: ServerFlags,
    file_options: FileOptions,
) -> None:
    """List every maximal k-plex: each one to which no node can be added.

    Each group is printed on its own line, as a JSON array of its members.

    \b
    Examples:
      kplex enumerate friends.csv -k 2 --min-size 10 | head
      kplex enumerate --label Person --key name -k 2 --min-size 10 --count
    """
    if destination := destination_from(storing):
        if count:
            raise InputError("--count lists no groups, so --write would have none to store. Leave one of them out.")
        if asked.values.setdefault("limit", MOST_STORED_GROUPS) > MOST_STORED_GROUPS:
            raise InputError(f"--write stores up to {MOST_STORED_GROUPS:,} groups. Lower --limit.")
    with input_for(
        question_from(asked, "enumerate"), file, file_options, projection, filters, server, destination
    ) as given:
        from kplex_graphdb.show.json_output import filters_as_json, skipped_as_json
        from kplex_graphdb.show.terminal.results import warn_about_graph
        from kplex_graphdb.usecases.enumerate import Listing

        listing = Listing(given.graph, given.question)
        warn_about_graph(given.graph, always=True)
        about = skipped_as_json(given.graph) | filters_as_json(given.graph) if json else None
        if count:
            _count(listing, about)
            return
        groups = _list(listing, about, keep=destination is not None)
        if (connection := given.connection) and destination:
            from kplex_graphdb.usecases.write import write

            with_progress(lambda: write(connection, listing.answer(groups), destination))
            warn(f"Stored {counted(len(groups), 'group')} as the run {destination.name!r}.")


def _count(listing: "Listing", about: About) -> None:
    try:
        with_progress(listing.count_all)
    except KeyboardInterrupt:
        _print_count(listing, about)
        raise
    _print_count(listing, about)


def _print_count(listing: "Listing", about: About) -> None:
    print_json({"count": listing.count, "complete": listing.complete, **about} if about is not None else listing.count)
    _warn_if_cut_short(listing, listing.count)


def _list(listing: "Listing", about: About, keep: bool) -> list[list[int]]:
    """Print the groups as they are found, with --json as one document. Returns them as vertices if `keep` is set."""
    tables, kept, printed = listing.tables(), list[list[int]](), 0
    table = with_progress(lambda: next(tables, None))  # an error here still leaves stdout empty
    json = about is not None
    sys.stdout.write('{"groups": [' if json else "")
    try:
        while table is not None:
            kept += table.tolist() if keep else []
            if lines := list(map(json_module.dumps, listing.names(table))):
                text = ("," if printed else "") + "\n" + ",\n".join(lines) if json else "\n".join(lines) + "\n"
                printed += len(lines)
                print(text, end="", flush=True)
            if streams.stdout_is_lost() and not keep:  # as after `| head`; the full listing may take for ever
                tables.close()
                return kept
            table = with_progress(lambda: next(tables, None))
    except KeyboardInterrupt:
        _end(listing, about, printed)
        raise
    _end(listing, about, printed)
    return kept


def _end(listing: "Listing", about: About, printed: int) -> None:
    if about is not None:
        print("\n], " + json_module.dumps({"count": printed, "complete": listing.complete, **about})[1:], flush=True)
    _warn_if_cut_short(listing, printed)


def _warn_if_cut_short(listing: "Listing", number: int) -> None:
    if not listing.complete:
        warn(f"The listing is cut short after {counted(number, 'group')}: it is not complete.")
