// The groups of the run called $run, each with its members in the order of their index, and its evidence.
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group:KPlex)
RETURN properties(group) AS group, COLLECT {
  MATCH (group)<-[membership:IN_KPLEX]-(node)
  RETURN membership {
    .*,
    id: elementId(node),
    member: CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END,
    caption: node[run.show]
  } ORDER BY membership.index
} AS members, COLLECT {
  MATCH (group)-[evidence:KPLEX_EVIDENCE]->(shared)
  RETURN evidence {
    .*,
    node: elementId(shared),
    labels: [label IN labels(shared) WHERE label <> 'KPlexMember'],
    caption: coalesce(shared[run.show], shared.name, shared.value,
      head(COLLECT { UNWIND keys(shared) AS key WITH key WHERE shared[key] IS :: STRING RETURN shared[key] ORDER BY key }))
  }
} AS evidence, coalesce(head([(group)-[:CORE_OF]->(community) | {communityId: community.id}]), {}) AS coreOf
