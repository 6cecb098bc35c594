"""Stands in for Dask's client alone. The real tasks run in this process, and their results arrive in any order."""

import itertools
import random
from types import SimpleNamespace

import pytest

from kplex_graphdb.parallel import choose_executor, cluster, cluster_batch, threads


class Client:
    status, loop = "running", None

    def __init__(self):
        self.scheduler = self

    def ncores(self):
        return {"one": 1, "two": 1, "three": 3}

    def sync(self, function, **_):
        return function()

    def submit(self, function, *arguments, **_):
        future = type("Future", (), {"release": lambda _: None})()
        future.result = function(*(getattr(argument, "result", argument) for argument in arguments))
        return future


class Arrivals(list):
    add = list.append

    def has_ready(self):
        return bool(self)

    def next_batch(self, block):
        future = self.pop(random.Random(len(self)).randrange(len(self)))
        return [(future, future.result)]


def use_stand_in(patch, budget, slices=(1, 2, 10)):
    """Every search then goes to a cluster, whose batches hand their work back after about so many slices."""
    rng, state = random.Random(budget), SimpleNamespace(cancel=pytest.fail, seconds_left=lambda: 1)
    ticks = iter(lambda: 1.01 / rng.choice(slices), None)
    patch.setattr(threads, "SLICE", budget)
    patch.setattr(cluster, "_MIN_SECONDS", 1)
    patch.setattr(cluster_batch, "working_time", itertools.accumulate(ticks).__next__)
    patch.setattr(cluster_batch, "_BRANCHINGS", 4)
    patch.setattr("distributed.as_completed", lambda **_: Arrivals())
    patch.setattr(
        choose_executor, "ThreadExecutor", lambda problem, _: cluster.ClusterExecutor(problem, Client(), state)
    )
