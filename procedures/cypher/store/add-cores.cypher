// Tie groups of the staged run to the communities whose cores they are, and count them.
MATCH (:KPlexStaged {token: $token})
UNWIND $cores AS given
MATCH (group) WHERE elementId(group) = given.group
MATCH (community) WHERE elementId(community) = given.community
CREATE (group)-[tie:CORE_OF]->(community)
RETURN count(tie) AS added
