// How many shared nodes were too common to link anyone.
OPTIONAL MATCH (run:KPlexRun {name: $run})
RETURN coalesce(run.skippedCount, '–') AS skipped
