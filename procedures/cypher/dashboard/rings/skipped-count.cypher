// How many shared nodes were skipped because more than --max-via-degree nodes have them.
OPTIONAL MATCH (run:KPlexRun {name: $run})
RETURN coalesce(run.skippedCount, '–') AS skipped
