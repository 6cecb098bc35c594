// A run's first groups.
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group:KPlex)
WITH run, group ORDER BY group.rank LIMIT 1000
RETURN group.rank AS Group, group.size AS Members, group.size * (group.size - 1) / 2 - group.edges AS `Missing links`,
  {{dashboard/parts/members}} AS Who, elementId(group) AS __choice
