// The size of a run's first group.
OPTIONAL MATCH (:KPlexRun {name: $run})-[:FOUND]->(group:KPlex {rank: 1})
RETURN coalesce(group.size, '–') AS size
