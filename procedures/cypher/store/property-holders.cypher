// The communities of the run called $run, or its groups if it is not a run of communities.
// `value` is what their members get as the --write-property: the community's id or the group's rank.
MATCH (run:KPlexRun {name: $run})-[:FOUND|FOUND_COMMUNITY]->(holder)
WHERE holder:KPlexCommunity OR run.mode <> 'communities'
RETURN id(holder) AS id, coalesce(holder.id, holder.rank) AS value
