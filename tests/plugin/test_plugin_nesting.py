"""Nested procedure calls, and results that are left open, must not deadlock."""

import contextlib
from concurrent.futures import ThreadPoolExecutor, wait

import neo4j
import pytest
import samples
import servers
from neo4j.exceptions import Neo4jError
from servers import eventually
from test_plugin import workers

SHORT = "{k: 1, nodeLabels: 'Few'}"  # three triangles
ENDLESS = "{k: 3, nodeLabels: 'Many', concurrency: 1}"


@pytest.fixture
def neo(local):
    servers.required_plugin_jar()
    local.add(samples.clique("abc") + samples.clique("cde") + samples.clique("xyz"), "Few")
    local.add(samples.dense(120, 0.7).tolist(), "Many")
    return local


def answer(neo, text):
    with neo.driver.session() as session:
        return session.run(neo4j.Query(text, timeout=400)).single().value()


def listing(config, alias, rows=3):
    return f"CALL kplex.enumerate.stream({config}) YIELD size AS {alias} WITH * LIMIT {rows} "


FIND = f"CALL kplex.find.stats({SHORT}) YIELD size "
NESTED = {
    "find in a listing": (listing(SHORT, "a") + FIND, 3),
    "listings five deep": ("".join(listing(SHORT, alias, 4) for alias in "abcde"), 4),
    "listing in find.stream": (f"CALL kplex.find.stream({SHORT}) YIELD node " + listing(SHORT, "a", 100), 9),
    "find in an endless listing": (listing(ENDLESS, "a") + FIND, 3),
    "in transactions of their own": (
        listing(ENDLESS, "a") + f"CALL () {{ {FIND} RETURN size }} IN TRANSACTIONS OF 1 ROW ",
        3,
    ),
    "endless in endless": (listing(ENDLESS, "a") + listing(ENDLESS, "b"), 3),
}


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (ENDLESS in NESTED[name][0])) for name in NESTED]
)
def test_six_clients_that_nest_calls_all_get_their_answer(neo, name):
    text, rows = NESTED[name]
    with ThreadPoolExecutor(6) as pool:
        calls = [pool.submit(answer, neo, text + "RETURN count(*)") for _ in range(6)]
        while wait(calls, timeout=0.2).not_done:
            assert len(workers(neo)) <= 8
    assert [call.result() for call in calls] == [rows] * 6
    eventually(lambda: len(workers(neo)) <= 4)


def test_one_transaction_can_keep_many_results_open(neo):
    with neo.driver.session(fetch_size=1) as session, session.begin_transaction() as tx:
        results = [tx.run(f"CALL kplex.{name}.stream({SHORT})") for name in ["enumerate", "find"] * 10]
        assert [len(list(result)) for result in results] == [3] * 20


def test_limit_in_a_subquery_keeps_no_worker(neo):
    each = f"CALL kplex.enumerate.stream({SHORT}) YIELD size RETURN size LIMIT 1"
    assert answer(neo, f"UNWIND range(1, 20) AS i CALL (i) {{ {each} }} RETURN count(*)") == 20


@pytest.mark.slow
def test_idle_readers_block_nobody_and_one_learns_that_its_listing_is_incomplete(neo):
    with contextlib.ExitStack() as stack:
        results = []
        for _ in range(4):
            tx = stack.enter_context(neo.driver.session()).begin_transaction()
            results.append(tx.run(f"CALL kplex.enumerate.stream({ENDLESS}) YIELD size"))
        held = workers(neo)
        assert answer(neo, FIND + "RETURN size") == 3
        assert all(worker.is_running() for worker in held)
        assert answer(neo, listing(SHORT, "a") + "RETURN count(*)") == 3
        outcomes = []
        for result in results:
            try:
                outcomes.append(len(result.fetch(250_000)) == 250_000)  # more than a worker runs ahead
            except Neo4jError as error:
                outcomes.append("The listing is incomplete" in str(error) and "told")
        assert sorted(outcomes, key=str) == [True, True, True, "told"]


@pytest.mark.slow
def test_a_call_that_waits_for_its_turn_hears_its_transaction_end(neo):
    neo.add(samples.dense(200, 0.8).tolist(), "Hard")
    endless = "CALL kplex.find.stats({k: 4, nodeLabels: 'Hard', concurrency: 1})"
    running = "SHOW TRANSACTIONS YIELD transactionId AS id, currentQuery WHERE currentQuery = $call RETURN collect(id)"
    for worker in workers(neo):
        worker.kill()
    eventually(lambda: not workers(neo))
    with ThreadPoolExecutor(4) as pool:
        try:
            for _ in range(4):
                pool.submit(neo.rows, endless)
            eventually(lambda: len(workers(neo)) == 4)
            with neo.driver.session() as session, pytest.raises(Neo4jError, match=r"terminated|TimedOut"):
                session.run(neo4j.Query(FIND, timeout=1)).consume()
        finally:
            neo.rows("TERMINATE TRANSACTIONS $ids", ids=neo.value(running, call=endless))
    assert answer(neo, FIND + "RETURN size") == 3
