"""How the time and the peak memory of `kplex find FILE` grow with the number of edges."""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.cases import skewed

# The command itself, which prints its peak memory as it leaves.
_KPLEX = """
import atexit, sys
from benchmarks.measure import peak_megabytes
from kplex_graphdb.cli import main
atexit.register(lambda: print(peak_megabytes(), file=sys.stderr))
main()
"""


def _write(path: Path, edges: int) -> None:
    pairs = skewed(edges)
    with path.open("w") as file:
        for at in range(0, len(pairs), 1 << 20):
            numbers = pairs[at : at + (1 << 20)].reshape(-1).tolist()
            file.write("%d %d\n" * (len(numbers) // 2) % tuple(numbers))


def _find(path: Path, k: int) -> tuple[float, float, str]:
    began = time.perf_counter()
    command = [sys.executable, "-c", _KPLEX, "find", str(path), "-k", str(k), "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    seconds, result = time.perf_counter() - began, json.loads(done.stdout)
    stages = ", ".join(f"{stage['name']} {stage['seconds']:.2f}" for stage in result["stages"])
    return seconds, float(done.stderr.split()[-1]), f"size {result['size']}, optimal {result['optimal']}; {stages}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, nargs=2, default=[2_000_000, 20_000_000])
    parser.add_argument("-k", type=int, default=3)
    options = parser.parse_args()
    figures = []
    for edges in options.edges:
        with tempfile.TemporaryDirectory() as folder:
            _write(path := Path(folder, "skewed.edges"), edges)
            seconds, megabytes, detail = min(_find(path, options.k) for _ in range(2))
        print(f"{edges:,} edges: {seconds:.2f} s, {megabytes:.0f} MB; {detail}", flush=True)
        figures.append((edges, seconds, megabytes))
    (few, quick, small), (many, slow, large) = figures
    print(f"{slow / quick:.1f} times the time, {(large - small) * 2**20 / (many - few):.1f} bytes for each added edge")


if __name__ == "__main__":
    main()
