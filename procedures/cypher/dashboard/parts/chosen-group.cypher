// The chosen group: the one that was clicked, or the largest core of the clicked community. If nothing in this run was
// clicked, it is the first group, with single-source groups sorted last.
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group:KPlex)
WITH run, group
ORDER BY $choice IN [elementId(group)] + [(group)-[:CORE_OF]->(community) | elementId(community)] DESC,
  coalesce(group.singleSource, false), group.rank LIMIT 1
