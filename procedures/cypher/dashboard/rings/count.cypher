// How many groups of a run with evidence are not single-source.
OPTIONAL MATCH (:KPlexRun {name: $run})-[:FOUND]->(group:KPlex) WHERE group.singleSource IS NOT NULL
RETURN CASE count(group) WHEN 0 THEN '–' ELSE count(CASE WHEN NOT group.singleSource THEN 1 END) END AS rings
