// Outsiders that are linked to at least two members of a group, and to at least a third of them.
// It gives nothing for a run from --query, whose links cannot be followed.
// In Neo4j Browser, first:  :param run => 'core'
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group:KPlex) WHERE run.query IS NULL
CALL (run, group) {
  MATCH (group)<-[:IN_KPLEX]-(node)
  // The nodes that the run's projection links to this member: directly, or through shared nodes.
  CALL (run, group, node) {
    WITH COUNT { (node)--() } > 20000 AS isHub
    MATCH (node)-[link]-(other)
    WHERE run.viaLabels IS NULL AND (run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes)
      AND (run.nodeLabels IS NULL OR any(label IN labels(other) WHERE label IN run.nodeLabels))
      // Of a hub's neighbours, only those next to a second member are kept in memory.
      AND (NOT isHub OR EXISTS { (other)--(second)-[:IN_KPLEX]->(group) WHERE second <> node })
    RETURN other
    UNION
    MATCH (node)-[link]-(shared)
    WHERE any(label IN labels(shared) WHERE label IN run.viaLabels) AND shared <> node
      AND (run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes)
    WITH DISTINCT shared
    // A node that very many share is passed over before they are collected.
    WHERE run.maxViaDegree >= 20000 OR COUNT {
      MATCH (shared)-[link]-(other)
      WHERE any(label IN labels(other) WHERE label IN run.nodeLabels) AND other <> shared
        AND (run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes)
      RETURN DISTINCT other LIMIT 20000
    } < 20000
    WITH COLLECT {
      MATCH (shared)-[link]-(other)
      WHERE any(label IN labels(other) WHERE label IN run.nodeLabels) AND other <> shared
        AND (run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes)
      RETURN DISTINCT other
    } AS others
    WHERE size(others) <= run.maxViaDegree
    UNWIND others AS other
    WITH other, count(*) AS sharing WHERE sharing >= run.minShared
    RETURN other
  }
  WITH node, other
  WHERE NOT other:KPlex AND NOT EXISTS { (other)-[:IN_KPLEX]->(group) }
  WITH other, collect(node) AS nodes WHERE size(nodes) >= 2 AND 3 * size(nodes) >= group.size
  RETURN other, nodes
}
RETURN group.rank AS rank, group.size AS size,
  CASE WHEN run.key IS NULL THEN elementId(other) ELSE other[run.key] END AS outsider, other[run.show] AS caption, size(nodes) AS links,
  [node IN nodes | CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END] AS linkedTo
ORDER BY rank, links DESC, outsider
