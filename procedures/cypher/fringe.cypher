// Nodes outside a group that are linked to at least two of its members, and to at least a third of its members.
// Returns no rows for a run from --query, whose links are not stored in the database.
// In Neo4j Browser, first:  :param run => 'core'
MATCH (run:KPlexRun {name: $run})
// Parse the --node-where and --rel-where conditions. Each has one range, [low, high], for each type that its value can
// have: the values of that type that equal the condition's value.
WITH run, [c IN [name IN keys(run) WHERE name STARTS WITH 'condition' | run[name]] | {
  side: CASE c[0] WHEN 'node' THEN 0 ELSE 1 END, property: c[1], operator: c[2],
  ranges: [i IN range(3, size(c) - 1, 3) | [v IN c[i + 1..i + 3] | CASE c[i]
    WHEN 'toInteger' THEN toInteger(v) WHEN 'toFloat' THEN toFloat(v) WHEN 'toBoolean' THEN toBoolean(v)
    WHEN 'date' THEN date(v) WHEN 'datetime' THEN datetime(v) WHEN 'localdatetime' THEN localdatetime(v) ELSE v END]]
}] AS conditions
MATCH (run)-[:FOUND]->(group:KPlex) WHERE run.query IS NULL
CALL (run, conditions, group) {
  MATCH (group)<-[:IN_KPLEX]-(node)
  // The nodes that the run's projection links to this member: directly, or through shared nodes.
  CALL (run, conditions, group, node) {
    WITH COUNT { (node)--() } > 20000 AS isHub
    MATCH (node)-[link]-(other)
    WHERE run.viaLabels IS NULL AND (run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes)
      AND (run.nodeLabels IS NULL OR any(label IN labels(other) WHERE label IN run.nodeLabels))
      // To save memory, keep a hub's neighbour only if it is also adjacent to a second member.
      AND (NOT isHub OR EXISTS { (other)--(second)-[:IN_KPLEX]->(group) WHERE second <> node })
      AND all(c IN conditions WHERE any(x IN [[other, link][c.side][c.property]] WHERE any(range IN c.ranges WHERE
        c.operator CONTAINS CASE WHEN x < range[0] THEN '<' WHEN x > range[1] THEN '>' WHEN x >= range[0] THEN '=' END)))
    WITH other, count(link) AS links, count(DISTINCT startNode(link)) AS directions
    WHERE links >= coalesce(run.minRels, 1) AND (run.mutual IS NULL OR directions = 2)
    RETURN other
    UNION
    MATCH (node)-[link]-(shared)
    WHERE any(label IN labels(shared) WHERE label IN run.viaLabels) AND shared <> node
      AND (run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes)
    WITH DISTINCT shared
    // Skip a shared node with 20,000 neighbours or more before collecting them, unless --max-via-degree is that high.
    WHERE run.maxViaDegree >= 20000 OR COUNT {
      MATCH (shared)-[link]-(other)
      WHERE any(label IN labels(other) WHERE label IN run.nodeLabels) AND other <> shared
        AND (run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes)
        AND all(c IN conditions WHERE any(x IN [[other, link][c.side][c.property]] WHERE any(range IN c.ranges WHERE
          c.operator CONTAINS CASE WHEN x < range[0] THEN '<' WHEN x > range[1] THEN '>' WHEN x >= range[0] THEN '=' END)))
      RETURN DISTINCT other LIMIT 20000
    } < 20000
    WITH COLLECT {
      MATCH (shared)-[link]-(other)
      WHERE any(label IN labels(other) WHERE label IN run.nodeLabels) AND other <> shared
        AND (run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes)
        AND all(c IN conditions WHERE any(x IN [[other, link][c.side][c.property]] WHERE any(range IN c.ranges WHERE
          c.operator CONTAINS CASE WHEN x < range[0] THEN '<' WHEN x > range[1] THEN '>' WHEN x >= range[0] THEN '=' END)))
      RETURN DISTINCT other
    } AS others
    WHERE size(others) <= run.maxViaDegree AND node IN others
    UNWIND others AS other
    WITH other, count(*) AS sharing WHERE sharing >= run.minShared
    RETURN other
  }
  WITH node, other
  WHERE NOT other:KPlex|KPlexCommunity AND NOT EXISTS { (other)-[:IN_KPLEX]->(group) }
  WITH other, collect(node) AS nodes WHERE size(nodes) >= 2 AND 3 * size(nodes) >= group.size
  RETURN other, nodes
}
RETURN group.rank AS rank, group.size AS size,
  CASE WHEN run.key IS NULL THEN elementId(other) ELSE other[run.key] END AS outsider, other[run.show] AS caption, size(nodes) AS links,
  [node IN nodes | CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END] AS linkedTo
ORDER BY rank, links DESC, outsider
