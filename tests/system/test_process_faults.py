"""Threads, forks, and a disk that cannot be trusted."""

import json
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import samples

import kplex_graphdb as kp

JOHNSON = {1: 14, 2: 14, 3: 18, 5: 28}


def size_for(k):
    return kp.find(kp.Graph.from_edges(samples.johnson()), k, threads=2).size


def test_two_threads_at_once():
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(size_for, [*JOHNSON] * 2)) == [*JOHNSON.values()] * 2


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_child():
    large = kp.Graph.from_edges(samples.dense(1500, 0.1))  # enough for GraphBLAS to start its threads
    size = kp.find(large, 1, threads=2).size
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(kp.find, (large, 1), {"threads": 2}).get(120).size == size


FORK_AFTER_GRAPHBLAS = """
import os, signal, sys
import graphblas as gb, numpy as np
{early_import}
A = gb.Matrix.from_coo(*np.argwhere(np.random.default_rng(0).random((1500, 1500)) < 0.05).T, 1)
with gb.ss.Context(nthreads=2):
    (A @ A).new().wait()
if os.fork():
    sys.exit(os.waitstatus_to_exitcode(os.wait()[1]))
signal.alarm(300)
import kplex_graphdb as kp
print(kp.find(A, 1, threads=2).optimal)
"""


@pytest.mark.parametrize("early_import", ["import kplex_graphdb", ""], ids=["imported before", "imported after"])
def test_a_child_forked_after_the_callers_own_graphblas_work(early_import):
    script = FORK_AFTER_GRAPHBLAS.format(early_import=early_import)
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "True\n"


def test_ctrl_c_raises_in_python():
    graph, threads = kp.Graph.from_edges(samples.too_hard()), threading.active_count()
    kp.find(graph, 4, time_limit=0.2)
    timer = threading.Timer(0.5, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        kp.find(graph, 4, threads=2)
    timer.join()
    assert threading.active_count() <= threads
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.slow
def test_first_runs_at_once_then_a_damaged_cache_then_none(kplex_process, tmp_path):
    """One of the first runs has nowhere to write at all: even root cannot make a folder under a file."""
    file, cache = samples.write_edges(tmp_path / "graph.txt", samples.johnson()[:600]), tmp_path / "cache"
    size = kp.find(kp.read_graph(file), 2).size
    nowhere = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "KPLEX_CACHE", "KPLEX_HOME"], str(file / "nowhere"))
    settings = [{"KPLEX_CACHE": str(cache)}, {"KPLEX_CACHE": str(cache)}, nowhere | {"PYTHONDONTWRITEBYTECODE": "1"}]
    command = [sys.executable, "-m", "kplex_graphdb", "find", file, "-k", "2", "--json"]
    for run in [
        subprocess.Popen(command, env=os.environ | env, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        for env in settings
    ]:
        output, errors = run.communicate(timeout=600)
        assert (json.loads(output)["size"], errors.count(b"Compiling"), run.returncode) == (size, 1, 0)
    for number, kernel in enumerate(sorted(cache.glob("kernels/*/*degeneracy*"))):
        content = bytearray(kernel.read_bytes())
        content[len(content) // 2 : None if number else len(content) // 2 + 64] = random.Random(0).randbytes(64)
        kernel.write_bytes(content)
    for says in ("Compiling", ""):
        again = kplex_process("find", file, "-k", 2, "--json", env=settings[0])
        assert (json.loads(again.stdout)["size"], again.stderr[:9]) == (size, says)
