// The community, or else the groups, of each member whose key or caption contains $node. Exact matches come first.
MATCH (run:KPlexRun {name: $run})-[:FOUND|FOUND_COMMUNITY]->(item)
WHERE trim($node) <> '' AND (item:KPlexCommunity OR run.mode <> 'communities')
MATCH (item)<-[:IN_KPLEX|IN_KPLEX_COMMUNITY]-(node)
WITH run, item, node, toLower(trim($node)) AS wanted, {{dashboard/parts/full-name}} AS name
WHERE toLower(name) CONTAINS wanted OR elementId(node) = trim($node)
WITH run, item, name
ORDER BY wanted IN [toLower({{dashboard/parts/name}}), toLower(coalesce(toStringOrNull(node[run.key]), ''))] DESC,
  name, coalesce(item.rank, item.id) LIMIT 100
RETURN name AS Member, {{dashboard/parts/noun}} AS `Is in`, item.size AS Members, elementId(item) AS __choice
