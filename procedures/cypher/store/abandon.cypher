// Whoever holds the lock knows that any staged run is a dead writer's.
MATCH (run:KPlexStaged)
REMOVE run.token
RETURN count(run) AS abandoned
