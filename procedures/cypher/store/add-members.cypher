// Put nodes into communities of the staged run.
// Neo4j reuses the ids of deleted nodes, so the labels and the key are compared too.
MATCH (run:KPlexStaged {token: $token})
UNWIND $rows AS some
MATCH (community) WHERE elementId(community) = some.community
UNWIND range(0, size(some.ids) - 1) AS i
MATCH (node) WHERE elementId(node) = some.ids[i]
WITH run, community, node, some.names[i] AS name
WHERE NOT node:KPlexRun|KPlex|KPlexCommunity|KPlexStaged
  AND (run.nodeLabels IS NULL OR any(label IN labels(node) WHERE label IN run.nodeLabels))
  AND (run.key IS NULL OR node[run.key] = name)
CREATE (node)-[membership:IN_KPLEX_COMMUNITY]->(community)
WITH count(membership) AS added
RETURN CASE WHEN added <> reduce(n = 0, each IN $rows | n + size(each.ids)) THEN 'no member' END AS problem
