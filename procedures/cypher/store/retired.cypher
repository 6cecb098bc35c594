// One row if there is a run to purge.
MATCH (run:KPlexStaged) WHERE run.token IS NULL
RETURN true AS isRetired LIMIT 1
