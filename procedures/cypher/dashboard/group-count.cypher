// How many groups a run has.
MATCH (run:KPlexRun {name: $run})
RETURN run.groupCount AS groups
