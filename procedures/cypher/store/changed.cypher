// Find the first member in $rows that is gone, or has lost its link to a node in its `links`, under the run's filters.
// Neo4j reuses the ids of deleted nodes, so the labels and the key are compared too.
WITH $properties AS run
WITH run, {{parts/conditions}} AS conditions
UNWIND $rows AS member
OPTIONAL MATCH (node) WHERE elementId(node) = member.id
WITH run, conditions, member, node, node IS NOT NULL
  AND NOT (node:KPlexRun OR node:KPlex OR node:KPlexCommunity OR node:KPlexStaged)
  AND (run.nodeLabels IS NULL OR any(label IN labels(node) WHERE label IN run.nodeLabels))
  AND (run.key IS NULL OR coalesce(node[run.key] = member.name, false))
  AND coalesce(all(c IN [c IN conditions WHERE c.side = 0] WHERE any(x IN [node[c.property]] WHERE {{parts/holds}})), false)
  AS present
CALL (run, conditions, member, node) {
  UNWIND member.links AS id
  OPTIONAL MATCH (other) WHERE elementId(other) = id
  WITH id, COLLECT {
    MATCH (node)-[link]-(other) WHERE (run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes)
      AND all(c IN [c IN conditions WHERE c.side = 1] WHERE any(x IN [link[c.property]] WHERE {{parts/holds}}))
    RETURN startNode(link) = node
  } AS outward
  WHERE size(outward) < coalesce(run.minRels, 1) OR (run.mutual IS NOT NULL AND NOT (true IN outward AND false IN outward))
  RETURN min(id) AS lost
}
WITH run, member, present, lost WHERE NOT present OR lost IS NOT NULL
WITH run, member, present, lost LIMIT 1
OPTIONAL MATCH (other) WHERE elementId(other) = lost
RETURN member.name AS member, lost, coalesce(other[run.key], lost) AS other, CASE
  WHEN NOT present THEN CASE WHEN run.nodeWhere IS NULL THEN 'gone' ELSE 'filtered out' END
  WHEN run.viaLabels IS NULL THEN 'unlinked' ELSE 'unshared'
END AS problem
