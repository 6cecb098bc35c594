// Add the groups in $rows to the staged run, with their memberships.
MATCH (run:KPlexStaged {token: $token})
UNWIND $rows AS given
CREATE (run)-[:FOUND]->(group:KPlex)
SET group = given.properties
WITH run, group, given
UNWIND given.members AS member
MATCH (node) WHERE elementId(node) = member.id
CREATE (node)-[membership:IN_KPLEX]->(group)
SET membership = member.properties
FOREACH (labelled IN CASE WHEN run.memberLabel = false THEN [] ELSE [node] END | SET labelled:KPlexMember)
WITH count(membership) AS added, collect(DISTINCT [group.rank, elementId(group)]) AS made
RETURN made, CASE WHEN added <> reduce(n = 0, each IN $rows | n + size(each.members)) THEN 'no member' END AS problem
