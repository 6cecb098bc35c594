// Make the staged run visible to readers, atomically.
// Setting the token to itself locks the run, so that no other writer can abandon it between the test and the change.
MATCH (run:KPlexStaged {token: $token})
SET run.token = run.token
WITH run WHERE run.token = $token
REMOVE run:KPlexStaged, run.token
SET run:KPlexRun
WITH count(run) AS published
RETURN CASE published WHEN 0 THEN 'cleared' END AS problem
