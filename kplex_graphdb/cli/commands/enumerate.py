"""`kplex enumerate`."""

import dataclasses
import json as json_module
import sys
from typing import Annotated, Any

from kplex_graphdb.cli import streams
from kplex_graphdb.cli.inputs import Source
from kplex_graphdb.cli.options import Json, grouped, output_flag
from kplex_graphdb.cli.terminal import Terminal
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.errors import InputError
from kplex_graphdb.jobs.enumerate.question import ListingDestination, ListingQuestion
from kplex_graphdb.show.sentences import count as counted
from kplex_graphdb.show.terminal.console import print_json, warn


@grouped
def command(
    *,
    question: ListingQuestion,
    count: Annotated[bool, output_flag(None, "Print only the number of groups.", "--count")] = False,
    destination: ListingDestination | None,
    json: Json = False,
    source: Source,
) -> None:
    """List every maximal k-plex: each one to which no node can be added.

    Each group is printed on its own line, as a JSON array of its members.

    \b
    Examples:
      kplex enumerate friends.csv -k 2 --min-size 10 | head
      kplex enumerate --label Person --key name -k 2 --min-size 10 --count
    """
    if count and destination:
        raise InputError("--count lists no groups, so --write would have none to store. Leave one of them out.")
    (_Count(json) if count else _Lines(json, keeps=destination is not None)).run(question, source, destination)


class _Count(Terminal):
    def follow(self, search: Any) -> Any:
        from kplex_graphdb.show.terminal.graph import warn_about_graph

        warn_about_graph(search.graph, verbose=True)
        self._list(search)
        return self.wait(search.so_far)

    def _list(self, listing: Any) -> None:
        self.wait(listing.count_all)

    def show(self, answer: Any, is_interrupted: bool = False) -> None:
        print_json(answer.as_json() if self._json else answer.count)
        answer.warn(self._is_for_people)


class _Lines(_Count):
    """Prints the groups as they are found, with `json` as one document."""

    def __init__(self, json: bool, keeps: bool) -> None:
        super().__init__(json)
        self._keeps, self._needs_ending, self._printed = keeps, False, 0

    def _list(self, listing: Any) -> None:
        tables = listing.tables(self._keeps)
        table = self.wait(lambda: next(tables, None))  # an error here still leaves stdout empty
        self._needs_ending = True
        sys.stdout.write('{"groups": [' if self._json else "")
        while table is not None:
            if lines := list(map(json_module.dumps, listing.names(table))):
                opening = ",\n" if self._printed else "\n"
                text = opening + ",\n".join(lines) if self._json else "\n".join(lines) + "\n"
                self._printed += len(lines)
                print(text, end="", flush=True)
            if streams.stdout_is_lost() and not self._keeps:  # as after `| head`; the full listing may take for ever
                self._needs_ending = False
                tables.close()
                return
            table = self.wait(lambda: next(tables, None))

    def show(self, answer: Any, is_interrupted: bool = False) -> None:
        if self._needs_ending:
            printed = dataclasses.replace(answer, count=self._printed)
            if self._json:
                print("\n], " + json_module.dumps(printed.as_json())[1:], flush=True)
            printed.warn(self._is_for_people)

    def stored(self, result: Any, destination: Destination) -> None:
        warn(f"Stored {counted(result.count, 'group')} as the run {destination.name!r}.")
