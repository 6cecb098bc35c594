// Hide the run called $run from readers, atomically. sweep.cypher then deletes it.
MATCH (run:KPlexRun {name: $run})
REMOVE run:KPlexRun
SET run:KPlexStaged
