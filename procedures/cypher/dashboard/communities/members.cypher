// The members of the chosen community, with the members of its cores first.
{{dashboard/parts/chosen-community}}
MATCH (community)<-[:IN_KPLEX_COMMUNITY]-(node)
WITH community, {{dashboard/parts/full-name}} AS name,
  head([(node)-[:IN_KPLEX]->(core)-[:CORE_OF]->(of) WHERE of = community | core.rank]) AS core
ORDER BY core, name LIMIT 1000
RETURN community.id AS Community, name AS Member, coalesce('Core ' + toString(core), '') AS `In a core`
