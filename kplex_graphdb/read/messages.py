"""Errors and notes that start with the name of the input. An error may also give a line or row number.

`error` and `note` take finished text. `refusal` and `doubt` take the template of a `Message`, to name options.
"""

from collections.abc import Collection
from typing import Any

from kplex_graphdb.errors import InputError, Message, refusal
from kplex_graphdb.support import progress


class Messages:
    def __init__(self, name: str, unit: str = "line") -> None:
        self.name, self.unit = name, unit
        self._notes: set[str] = set()

    def error(self, problem: str, line: int | None = None) -> InputError:
        return refusal("{}{}: {}", self.name, f", {self.unit} {line}" if line else "", problem)

    def refusal(self, template: str, /, *facts: Any, line: int | None = None, **named: Any) -> InputError:
        return self.error(Message(template, *facts, **named), line)

    def doubt(self, template: str, /, *facts: Any, **named: Any) -> None:
        self.note(Message(template, *facts, **named))

    def note_lines(self, lines: Collection[int], what: str, cure: str) -> None:
        """One note for all of these lines, which names the first and counts them."""
        if lines:
            self.note(f"{self.unit} {min(lines)} {what} ({len(lines):,} such row{'s' * (len(lines) > 1)}). {cure}")

    def note_first_of(self, count: int, things: str) -> None:
        if count > 1:
            self.note(f"the file holds {count:,} {things}, and the first was read. To read another, save it apart.")

    def note(self, remark: str) -> None:
        if remark not in self._notes:  # parts of a file are read more than once, which would repeat the note
            self._notes.add(remark)
            progress.listener().note(Message("{}: {}", self.name, remark))
