// Add $evidence to groups of the staged run, and count the relationships that were made.
MATCH (:KPlexStaged {token: $token})
UNWIND $evidence AS given
MATCH (group) WHERE elementId(group) = given.group
MATCH (shared) WHERE elementId(shared) = given.id
CREATE (group)-[evidence:KPLEX_EVIDENCE]->(shared)
SET evidence = given.properties
RETURN count(evidence) AS added
