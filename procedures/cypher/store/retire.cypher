// Take the run called $run out of the readers' sight in one step. sweep.cypher deletes it.
MATCH (run:KPlexRun {name: $run})
REMOVE run:KPlexRun
SET run:KPlexStaged
