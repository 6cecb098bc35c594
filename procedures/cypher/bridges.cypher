// Members that are linked to someone who is in another group, and not in their own.
// It gives nothing for a run from --query, whose links cannot be followed.
// In Neo4j Browser, first:  :param run => 'core'
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group:KPlex) WHERE run.query IS NULL
CALL (run, group) {
  MATCH (group)<-[:IN_KPLEX]-(node)
  // The nodes that the run's projection links to this member: directly, or through shared nodes.
  CALL (run, node) {
    MATCH (node)-[link]-(other)
    WHERE run.viaLabels IS NULL AND (run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes)
      AND (run.nodeLabels IS NULL OR any(label IN labels(other) WHERE label IN run.nodeLabels))
      AND EXISTS { (other)-[:IN_KPLEX]->() }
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
  MATCH (other)-[:IN_KPLEX]->(otherGroup:KPlex)<-[:FOUND]-(run)
  RETURN node, otherGroup, count(other) AS links
}
RETURN group.rank AS rank, CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END AS member,
  node[run.show] AS caption, otherGroup.rank AS otherRank, links
ORDER BY rank, otherRank, links DESC, member
