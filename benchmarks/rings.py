"""From a CSV file of accounts to rings with their evidence, at two sizes. Each step is the command, in a process."""

import argparse
import itertools
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.command import Measured, run
from benchmarks.scratch_server import scratch_server

_VIA = ["--key", "account", "--via", "phone", "--via", "address"]
_FIND = ["find", *_VIA, "-k", "2", "--top", "all", "--min-size", "4"]


def _rows(accounts: int) -> Iterator[tuple[int, str, str]]:
    """Of each 100 accounts, 5 are a ring, 2 have the one common address, and the rest live in homes of 1 to 6."""
    rng, phones, homes = random.Random(1), itertools.count(), itertools.count()
    for first in range(0, accounts, 100):
        for pair in list(itertools.combinations(range(first, first + 5), 2))[1:]:
            phone = f"555-{next(phones)}"
            yield from ((account, phone, "") for account in pair)
        left, home = 2, "1 Long Road"
        for account in range(first + 5, first + 100):
            if not left:
                left, home = rng.choice([1, 1, 1, 1, 2, 2, 2, 3, 4, 6]), f"{next(homes)} Elm Street"
            left -= 1
            yield account, f"555-{next(phones)}", home


def _measure(accounts: int, folder: Path) -> dict[str, Measured]:
    (file := folder / "accounts.csv").write_text(
        "account,phone,address\n" + "".join(f"{a},{p},{h}\n" for a, p, h in _rows(accounts))
    )
    steps = {
        "find in the file": [*_FIND, str(file), "--json"],
        "load": ["load", str(file), "--label", "Account", *_VIA],
        "find in Neo4j, and write": [*_FIND, "--label", "Account", "--write", "rings"],
        "query evidence": ["query", "evidence", "--csv"],
        "report": ["report", "-o", str(folder / "rings.html")],
        "drop": ["runs", "drop", "rings"],
    }
    with scratch_server() as (_, home):
        return {name: run(arguments, home) for name, arguments in steps.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--accounts", type=int, default=100_000, help="the smaller size; the other is ten times that")
    accounts = parser.parse_args().accounts
    with tempfile.TemporaryDirectory() as folder:
        _measure(1000, Path(folder))  # compiles
        small, large = (_measure(size, Path(folder)) for size in (accounts, 10 * accounts))
    for step, (seconds, megabytes, _) in small.items():
        more_seconds, more_megabytes, _ = large[step]
        print(
            f"{step}: {seconds:.1f} to {more_seconds:.1f} s ({more_seconds / seconds:.1f} times), "
            f"{megabytes:.0f} to {more_megabytes:.0f} MB ({more_megabytes / megabytes:.1f} times)"
        )


if __name__ == "__main__":
    main()
