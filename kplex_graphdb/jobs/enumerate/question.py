"""The options of `enumerate`."""

import dataclasses
from typing import Self

from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.option_types import whole_number
from kplex_graphdb.data.options import like, option
from kplex_graphdb.data.question import Question
from kplex_graphdb.errors import refusal

MAX_STORED_GROUPS = 10_000


class ListingDestination(Destination):
    takes = ("name", "member_label")


class ListingQuestion(Question):
    job, destination = "enumerate", ListingDestination
    takes = ("k", "min_size", "limit", "time_limit", "threads", "scheduler")

    min_size: int | None = like(Question.min_size).described(
        "List only groups of at least Q members (default: max(3, 2K-1))."
    )
    limit: int | None = option(whole_number("N", 1, "leave it out to list all groups")).described(
        f"Stop after N groups (default: no limit; with --write, at most {MAX_STORED_GROUPS:,})."
    )

    @property
    def wants_many_groups(self) -> bool:
        return True

    def for_storing(self) -> Self:
        if (self.limit or 0) > MAX_STORED_GROUPS:
            raise refusal("<name> stores up to {:,} groups. Lower <limit>.", MAX_STORED_GROUPS)
        return dataclasses.replace(self, limit=self.limit or MAX_STORED_GROUPS)
