"""The `kplex` command as a user runs it, with its time and its peak memory."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

# The peak is read in the child, since on Linux `ru_maxrss` would count the parent's too.
_KPLEX = """
import atexit, sys
from kplex_graphdb.cli import main

@atexit.register
def report():
    from benchmarks.peak import peak_megabytes
    print(peak_megabytes(), file=sys.stderr)

main()
"""


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def run(arguments: Sequence[object], home: Path | None = None) -> Measured:
    """`home` is that of a scratch server."""
    env = {name: value for name, value in os.environ.items() if not name.startswith("NEO4J_")}
    env |= {"KPLEX_HOME": str(home)} if home else {}
    began = time.perf_counter()
    done = subprocess.run([sys.executable, "-c", _KPLEX, *map(str, arguments)], env=env, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return Measured(time.perf_counter() - began, float(done.stderr.splitlines()[-1]), done.stdout)
