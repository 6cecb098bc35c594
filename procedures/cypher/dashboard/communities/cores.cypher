// The cores of the chosen community.
{{dashboard/parts/chosen-community}}
MATCH (community)<-[:CORE_OF]-(group:KPlex)
WITH run, group ORDER BY group.rank LIMIT 1000
RETURN group.rank AS Core, group.size AS Members, group.size * (group.size - 1) / 2 - group.edges AS `Missing links`,
  {{dashboard/parts/members}} AS Who, elementId(group) AS __choice
