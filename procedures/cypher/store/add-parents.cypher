// Connect each community in $rows to the one that holds it in the next broader level. Any member leads there.
MATCH (run:KPlexStaged {token: $token})
UNWIND $rows AS given
MATCH (community) WHERE elementId(community) = given.community
CALL (community) { MATCH (community)<-[:IN_KPLEX_COMMUNITY]-(node) RETURN node LIMIT 1 }
UNWIND [(node)-[:IN_KPLEX_COMMUNITY]->(theirs) WHERE theirs.level = community.level - 1 | theirs] AS parent
WITH community, parent WHERE run IN [(parent)<-[:FOUND_COMMUNITY|FOUND_LEVEL]-(owner) | owner]
CREATE (community)-[tie:PART_OF]->(parent)
WITH count(tie) AS added
RETURN CASE WHEN added <> size($rows) THEN 'no member' END AS problem
