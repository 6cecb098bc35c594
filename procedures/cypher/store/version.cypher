// The format of the run called $run; no row if there is none.
MATCH (run:KPlexRun {name: $run})
RETURN run.schemaVersion AS version
