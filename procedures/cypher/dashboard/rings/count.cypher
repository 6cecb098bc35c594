// How many of a run's groups are rings, that is, not single-source. A dash if the run has no evidence.
OPTIONAL MATCH (:KPlexRun {name: $run})-[:FOUND]->(group:KPlex) WHERE group.singleSource IS NOT NULL
RETURN CASE count(group) WHEN 0 THEN '–' ELSE count(CASE WHEN NOT group.singleSource THEN 1 END) END AS rings
