// The communities of the run called $run, or else its groups, each with the value that it gives its members.
MATCH (run:KPlexRun {name: $run})-[:FOUND|FOUND_COMMUNITY]->(holder)
WHERE holder:KPlexCommunity OR run.mode <> 'communities'
RETURN id(holder) AS id, coalesce(holder.id, holder.rank) AS value
