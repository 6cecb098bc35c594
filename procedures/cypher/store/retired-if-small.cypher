// One row, with a limit for purge.cypher, if there is a run to purge and it has at most $small relationships.
MATCH (run:KPlexStaged) WHERE run.token IS NULL
OPTIONAL MATCH (run)-->()-[r]-()
WITH run, r LIMIT $small + 1
WITH count(run) AS rows WHERE 0 < rows <= $small
RETURN $small AS limit
