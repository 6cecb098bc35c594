// Show the staged run to readers in one step.
MATCH (run:KPlexStaged {token: $token})
REMOVE run:KPlexStaged, run.token
SET run:KPlexRun
RETURN count(run) AS published
