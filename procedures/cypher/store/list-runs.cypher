// Every stored run, or the one called $run, with the size of its first group. The newest comes first.
MATCH (run:KPlexRun) WHERE $run IS NULL OR run.name = $run
RETURN properties(run) AS run,
  coalesce(head(COLLECT { MATCH (run)-[:FOUND]->(group:KPlex {rank: 1}) RETURN group.size }), 0) AS size
ORDER BY run.createdAt DESC
