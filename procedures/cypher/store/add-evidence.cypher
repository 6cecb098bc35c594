// Add the evidence in $rows to groups of the staged run.
MATCH (:KPlexStaged {token: $token})
UNWIND $rows AS given
MATCH (group) WHERE elementId(group) = given.group
MATCH (shared) WHERE elementId(shared) = given.id
CREATE (group)-[evidence:KPLEX_EVIDENCE]->(shared)
SET evidence = given.properties
WITH count(evidence) AS added
RETURN CASE WHEN added <> size($rows) THEN 'no shared node' END AS problem
