// For a run from --via: each shared node, such as a phone, that two or more members of a group have.
// `degree` is how many nodes of the whole projection had it.
// In Neo4j Browser, first:  :param run => 'rings'
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group:KPlex)
WITH run, group ORDER BY group.rank
CALL (run, group) {
  WITH COLLECT {
    MATCH (group)<-[membership:IN_KPLEX]-(node)
    RETURN [membership.index, CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END]
    ORDER BY membership.index
  } AS members
  CALL (group) {
    MATCH (group)-[evidence:KPLEX_EVIDENCE]->(shared)
    RETURN evidence, shared ORDER BY size(evidence.members) DESC, evidence.members, elementId(shared)
  }
  // If a member has since been deleted, list positions do not match the stored indexes, so search by index instead.
  RETURN evidence, shared, CASE WHEN size(members) = group.size THEN [index IN evidence.members | members[index][1]]
    ELSE [member IN members WHERE member[0] IN evidence.members | member[1]] END AS members
}
RETURN group.rank AS rank, group.singleSource AS singleSource, elementId(shared) AS node,
  COLLECT { UNWIND labels(shared) AS label WITH label WHERE label <> 'KPlexMember' RETURN label ORDER BY label } AS labels,
  coalesce(shared[run.show], shared.name, shared.value,
    head(COLLECT { UNWIND keys(shared) AS key WITH key WHERE shared[key] IS :: STRING RETURN shared[key] ORDER BY key }))
    AS caption,
  members, evidence.degree AS degree
