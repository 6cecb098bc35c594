// Hide the run called $run from readers, atomically. purge.cypher then deletes it.
MATCH (run:KPlexRun {name: $run})
REMOVE run:KPlexRun
SET run:KPlexStaged
