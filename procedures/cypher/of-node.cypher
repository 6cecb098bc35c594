// The groups that contain one node. $node is that node's value of the run's key.
// In Neo4j Browser, first:  :params {run: 'core', node: 'Ann'}
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group:KPlex)<-[membership:IN_KPLEX]-(node)
WITH run, group, membership, node, CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END AS member
// A numeric key matches whether $node is given as a number or as text.
WHERE member = $node OR member = toString($node)
  OR member = CASE WHEN toString($node) =~ '[-+]?[0-9]+' THEN toIntegerOrNull($node) ELSE toFloatOrNull($node) END
RETURN group.rank AS rank, group.size AS size, member, node[run.show] AS caption,
  membership.innerDegree AS innerDegree,
  COLLECT {
    MATCH (group)<-[theirs:IN_KPLEX]-(other) WHERE other <> node
    RETURN CASE WHEN run.key IS NULL THEN elementId(other) ELSE other[run.key] END ORDER BY theirs.index
  } AS others
ORDER BY rank
