"""Errors and notes that start with the name of the input. An error may also give a line or row number."""

from kplex_graphdb.errors import InputError, Message, refusal
from kplex_graphdb.support import progress


class Messages:
    def __init__(self, name: str, unit: str = "line") -> None:
        self.name, self.unit = name, unit
        self._notes: set[str] = set()

    def error(self, problem: str, line: int | None = None) -> InputError:
        return refusal("{}{}: {}", self.name, f", {self.unit} {line}" if line else "", problem)

    def note(self, remark: str) -> None:
        if remark not in self._notes:  # parts of a file are read more than once, which would repeat the note
            self._notes.add(remark)
            progress.listener().note(Message("{}: {}", self.name, remark))
