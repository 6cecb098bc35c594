// The members of the chosen group, each with its shared nodes.
{{dashboard/parts/chosen-group}}
MATCH (group)<-[membership:IN_KPLEX]-(node) WHERE group.singleSource IS NOT NULL
WITH run, group, membership, node ORDER BY membership.index LIMIT 1000
RETURN group.rank AS Group, {{dashboard/parts/full-name}} AS Member, membership.innerDegree AS Links, COLLECT {
  MATCH (group)-[evidence:KPLEX_EVIDENCE]->(shared) WHERE membership.index IN evidence.members
  RETURN coalesce({{dashboard/parts/shared-name}}, elementId(shared)) AS name ORDER BY size(evidence.members) DESC, name LIMIT 20
} AS Shares
