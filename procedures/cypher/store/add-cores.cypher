// Connect each core of the staged run to its community.
MATCH (:KPlexStaged {token: $token})
UNWIND $rows AS given
MATCH (group) WHERE elementId(group) = given.group
MATCH (community) WHERE elementId(community) = given.community
CREATE (group)-[tie:CORE_OF]->(community)
WITH count(tie) AS added
RETURN CASE WHEN added <> size($rows) THEN 'no core' END AS problem
