// Refuse the run called $run if its format is newer than $newest.
MATCH (run:KPlexRun {name: $run})
WITH run.schemaVersion AS version WHERE NOT (version IS :: INTEGER NOT NULL AND version <= $newest)
RETURN version, 'newer' AS problem
