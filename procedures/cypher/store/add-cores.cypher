// Connect each core of the staged run to its community, and count the relationships that were made.
MATCH (:KPlexStaged {token: $token})
UNWIND $cores AS given
MATCH (group) WHERE elementId(group) = given.group
MATCH (community) WHERE elementId(community) = given.community
CREATE (group)-[tie:CORE_OF]->(community)
RETURN count(tie) AS added
