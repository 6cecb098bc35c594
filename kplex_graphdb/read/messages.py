"""Errors and notes that say which input they are about."""

from kplex_graphdb.errors import InputError
from kplex_graphdb.support import progress


class Messages:
    def __init__(self, name: str, unit: str = "line") -> None:
        self.name, self.unit = name, unit
        self._notes: set[str] = set()

    def error(self, problem: str, line: int | None = None) -> InputError:
        return InputError(f"{self.name}{f', {self.unit} {line}' if line else ''}: {problem}")

    def note(self, remark: str) -> None:
        if remark not in self._notes:  # some of a file is read more than once
            self._notes.add(remark)
            progress.listener().note(f"{self.name}: {remark}")
