// Add $groups to the staged run, and count the memberships that were made. `groups` pairs ranks with elementIds.
MATCH (run:KPlexStaged {token: $token})
UNWIND $groups AS given
CREATE (run)-[:FOUND]->(group:KPlex)
SET group = given.properties
WITH run, group, given
UNWIND given.members AS member
MATCH (node) WHERE elementId(node) = member.id
CREATE (node)-[membership:IN_KPLEX]->(group)
SET membership = member.properties
FOREACH (labelled IN CASE WHEN run.memberLabel = false THEN [] ELSE [node] END | SET labelled:KPlexMember)
RETURN count(membership) AS added, collect(DISTINCT [group.rank, elementId(group)]) AS groups
