"""Stands in for Dask's client alone. The real tasks run in this process, and their results arrive in any order."""

import random

import pytest

from kplex_graphdb.parallel import choose_executor, cluster, cluster_batch


class Client:
    status, loop = "running", None

    def __init__(self):
        self.scheduler = self

    def ncores(self):
        return {"worker": 3}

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


def use_stand_in(patch, budget):
    """Every search then goes to a cluster, whose tasks hand their work back after one slice."""
    patch.setattr(cluster_batch, "SLICE", budget)
    patch.setattr(cluster_batch, "working_time", iter(range(10**9)).__next__)
    patch.setattr("distributed.as_completed", lambda **_: Arrivals())
    patch.setattr(choose_executor, "ThreadExecutor", lambda job, _: cluster.ClusterExecutor(job, Client(), pytest.fail))
