import threading

import neo4j
import pytest

from kplex_graphdb.database import prefetch
from kplex_graphdb.database.connection import Connection


def test_two_are_read_at_once_and_given_in_order():
    both = threading.Barrier(2, timeout=60)
    read = prefetch.prefetched(lambda n: (both.wait(), -n)[1], range(8))
    assert list(read) == [(n, -n) for n in range(8)]


def test_a_batch_that_never_comes_is_read_again(monkeypatch):
    monkeypatch.setattr(prefetch, "_OVERDUE_SECONDS", 0.05)
    asked, end = set(), threading.Event()

    def read(n):
        if n == 3 and n not in asked:
            asked.add(n)
            end.wait(60)
            return "late"
        return n

    assert [found for _, found in prefetch.prefetched(read, range(6))] == list(range(6))
    end.set()


def test_an_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        list(prefetch.prefetched(lambda n: 1 / (n - 2), range(5)))


@pytest.mark.parametrize("overdue_seconds", [0.01, 300])
def test_a_pool_with_room_for_one_is_not_crowded(neo, monkeypatch, overdue_seconds):
    monkeypatch.setattr(prefetch, "_OVERDUE_SECONDS", overdue_seconds)
    slow = "UNWIND range(1, 6000000) AS i RETURN sum(i % 2) + $n"
    with neo4j.GraphDatabase.driver(neo.uri, auth=neo.auth, max_connection_pool_size=1) as driver:
        connection = Connection(driver, "neo4j")
        connection.value("RETURN 1")  # opening the connection may take longer than waiting for it may
        driver._default_workspace_config.connection_acquisition_timeout = 0.1
        batches = connection.batches(slow, ({"n": n} for n in range(3)))
        assert [records[0][0] for _, records in batches] == [3_000_000 + n for n in range(3)]
