// How many groups or cores a run has.
OPTIONAL MATCH (run:KPlexRun {name: $run})
RETURN coalesce(run.groupCount, '–') AS groups
