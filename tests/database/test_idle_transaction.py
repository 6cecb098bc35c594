"""The transaction that keeps node ids from being reused during a pull."""

import pytest

from kplex_graphdb.database.idle_transaction import with_stable_ids

IDLE = (
    "SHOW TRANSACTIONS YIELD transactionId, currentQuery WHERE coalesce(currentQuery, '') = '' "
    "RETURN collect(transactionId)"
)


@pytest.mark.parametrize("losses, attempts, warns", [(0, 1, False), (1, 2, False), (2, 2, True)])
def test_work_is_repeated_once_if_the_transaction_is_lost(neo, db, caplog, losses, attempts, warns):
    done = []

    def work():
        if len(done) < losses:
            neo.rows("TERMINATE TRANSACTIONS $ids", ids=neo.value(IDLE))
        done.append(True)
        return len(done)

    assert with_stable_ids(db._connection, work) == attempts
    assert ("some links may be wrong" in caplog.text) == warns
