// A run's groups, each with its number of shared nodes of each label. Single-source groups come last.
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group:KPlex) WHERE group.singleSource IS NOT NULL
WITH run, group ORDER BY group.singleSource, group.rank LIMIT 1000
RETURN group.rank AS Group, CASE WHEN group.singleSource THEN 'Single-source' ELSE 'Ring' END AS Kind, group.size AS Members,
  substring(reduce(text = '', each IN COLLECT {
    UNWIND run.viaLabels AS label
    WITH label, size([(group)-[:KPLEX_EVIDENCE]->(shared) WHERE label IN labels(shared) | 1]) AS things WHERE things > 0
    RETURN toString(things) + ' ' + label ORDER BY things DESC, label
  } | text + ', ' + each), 2) AS `Tied by`,
  elementId(group) AS __choice
