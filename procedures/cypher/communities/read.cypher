// The communities of the run called $run.
MATCH (:KPlexRun {name: $run})-[:FOUND_COMMUNITY]->(community:KPlexCommunity)
RETURN community {.id, .name, .size, .edges, .conductance} AS community
