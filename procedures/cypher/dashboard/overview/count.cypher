// How many groups or communities a run has.
OPTIONAL MATCH (run:KPlexRun {name: $run})
RETURN coalesce(run.communityCount, run.groupCount, '–') AS found
