// The modularity of a run's communities.
OPTIONAL MATCH (run:KPlexRun {name: $run})
RETURN coalesce(toString(round(run.modularity, 2)), '–') AS modularity
