// Find the first of $members that is gone, or has lost its link to a node in its `links`, under the run's filters.
// Returns no row if nothing has changed.
// Neo4j reuses the ids of deleted nodes, so the labels and the key are compared too.
// Parse the --node-where and --rel-where conditions. Each has one range, [low, high], for each type that its value can
// have: the values of that type that equal the condition's value.
WITH [c IN $conditions | {
  side: CASE c[0] WHEN 'node' THEN 0 ELSE 1 END, property: c[1], operator: c[2],
  ranges: [i IN range(3, size(c) - 1, 3) | [v IN c[i + 1..i + 3] | CASE c[i]
    WHEN 'toInteger' THEN toInteger(v) WHEN 'toFloat' THEN toFloat(v) WHEN 'toBoolean' THEN toBoolean(v)
    WHEN 'date' THEN date(v) WHEN 'datetime' THEN datetime(v) WHEN 'localdatetime' THEN localdatetime(v) ELSE v END]]
}] AS conditions
UNWIND $members AS member
OPTIONAL MATCH (node) WHERE elementId(node) = member.id
WITH conditions, member, node, node IS NOT NULL
  AND NOT (node:KPlexRun OR node:KPlex OR node:KPlexCommunity OR node:KPlexStaged)
  AND ($labels IS NULL OR any(label IN labels(node) WHERE label IN $labels))
  AND ($key IS NULL OR coalesce(node[$key] = member.name, false))
  AND coalesce(all(c IN [c IN conditions WHERE c.side = 0] WHERE any(x IN [node[c.property]] WHERE any(range IN c.ranges WHERE
    c.operator CONTAINS CASE WHEN x < range[0] THEN '<' WHEN x > range[1] THEN '>' WHEN x >= range[0] THEN '=' END))),
    false) AS present
CALL (conditions, member, node) {
  UNWIND member.links AS id
  OPTIONAL MATCH (other) WHERE elementId(other) = id
  WITH id, COLLECT {
    MATCH (node)-[link]-(other) WHERE ($types IS NULL OR type(link) IN $types)
      AND all(c IN [c IN conditions WHERE c.side = 1] WHERE any(x IN [link[c.property]] WHERE any(range IN c.ranges WHERE
        c.operator CONTAINS CASE WHEN x < range[0] THEN '<' WHEN x > range[1] THEN '>' WHEN x >= range[0] THEN '=' END)))
    RETURN startNode(link) = node
  } AS outward
  WHERE size(outward) < $minRels OR ($mutual AND NOT (true IN outward AND false IN outward))
  RETURN min(id) AS lost
}
WITH member, present, lost WHERE NOT present OR lost IS NOT NULL
RETURN member.id AS member, present, lost
LIMIT 1
