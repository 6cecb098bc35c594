// The size of a run's largest community, or else of its largest group.
OPTIONAL MATCH (:KPlexRun {name: $run})-[:FOUND_COMMUNITY]->(community:KPlexCommunity {id: 1})
OPTIONAL MATCH (:KPlexRun {name: $run})-[:FOUND]->(group:KPlex {rank: 1})
RETURN coalesce(community.size, group.size, '–') AS size
