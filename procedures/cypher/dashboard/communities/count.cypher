// How many communities a run has.
OPTIONAL MATCH (run:KPlexRun {name: $run})
RETURN coalesce(run.communityCount, '–') AS communities
