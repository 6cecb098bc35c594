// The group that was clicked, or the largest core of the community that was. If the click was in another run, or there
// was none, it is the first group that is not single-source.
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group:KPlex)
WITH run, group
ORDER BY $choice IN [elementId(group)] + [(group)-[:CORE_OF]->(community) | elementId(community)] DESC,
  coalesce(group.singleSource, false), group.rank LIMIT 1
