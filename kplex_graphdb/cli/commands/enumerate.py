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
from kplex_graphdb.data.question import MAX_STORED_GROUPS, Question
from kplex_graphdb.errors import InputError
from kplex_graphdb.show.sentences import count as counted
from kplex_graphdb.show.terminal.console import print_json, warn
from kplex_graphdb.show.terminal.progress_bar import with_progress

if TYPE_CHECKING:
    from kplex_graphdb.usecases.enumerate import Listing


@grouped
def enumerate_(
    *,
    file: File = None,
    question_options: Annotated[Options, Declared(Question, "enumerate")],
    count: Annotated[bool, output_flag(None, "Print only the number of groups.", "--count")] = False,
    write_options: Annotated[Options, Declared(Destination, "enumerate")],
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
    if destination := destination_from(write_options):
        if count:
            raise InputError("--count lists no groups, so --write would have none to store. Leave one of them out.")
        if question_options.values.setdefault("limit", MAX_STORED_GROUPS) > MAX_STORED_GROUPS:
            raise InputError(f"--write stores up to {MAX_STORED_GROUPS:,} groups. Lower --limit.")
    with input_for(
        question_from(question_options, "enumerate"), file, file_options, projection, filters, server, destination
    ) as given:
        from kplex_graphdb.show.terminal.results import warn_about_graph
        from kplex_graphdb.usecases.enumerate import Listing

        listing = Listing(given.graph, given.question)
        warn_about_graph(given.graph, verbose=True)
        if count:
            _count(listing, json)
            return
        groups = _list(listing, json, keep=destination is not None)
        if (connection := given.connection) and destination:
            from kplex_graphdb.usecases.write import write

            with_progress(lambda: write(connection, listing.answer(groups), destination))
            warn(f"Stored {counted(len(groups), 'group')} as the run {destination.name!r}.")


def _count(listing: "Listing", json: bool) -> None:
    def print_count() -> None:
        print_json(_summary(listing, listing.count) if json else listing.count)
        _warn_if_cut_short(listing, listing.count)

    try:
        with_progress(listing.count_all)
    except KeyboardInterrupt:
        print_count()
        raise
    print_count()


def _list(listing: "Listing", json: bool, keep: bool) -> list[list[int]]:
    """Print the groups as they are found, with `json` as one document. Returns them as vertices if `keep` is set."""
    tables, kept, printed = listing.tables(), list[list[int]](), 0

    def print_end() -> None:
        if json:
            print("\n], " + json_module.dumps(_summary(listing, printed))[1:], flush=True)
        _warn_if_cut_short(listing, printed)

    table = with_progress(lambda: next(tables, None))  # an error here still leaves stdout empty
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
        print_end()
        raise
    print_end()
    return kept


def _summary(listing: "Listing", count: int) -> dict[str, Any]:
    from kplex_graphdb.show.json_output import left_out_as_json

    return {"count": count, "complete": listing.complete, **left_out_as_json(listing.graph)}


def _warn_if_cut_short(listing: "Listing", number: int) -> None:
    if not listing.complete:
        warn(f"The listing is cut short after {counted(number, 'group')}: it is not complete.")
