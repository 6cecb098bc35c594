"""Stands in for Dask's client alone. The real tasks run in this process, and their results arrive in any order."""

import random

import pytest

from kplex_graphdb.solve import cluster, errand, teams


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


def use_stand_in(patch, fuel):
    """Every search then goes to a cluster, whose tasks hand their work back after one slice."""
    patch.setattr(errand, "SLICE", fuel)
    patch.setattr(errand, "working_time", iter(range(10**9)).__next__)
    patch.setattr("distributed.as_completed", lambda **_: Arrivals())
    patch.setattr(teams, "Crew", lambda job, _: cluster.Cluster(job, Client(), pytest.fail))
