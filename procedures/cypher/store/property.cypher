// Set the property that the run called $run owns on its members, or remove it if $set is false.
// Each group or community (`holder`) records in `writeProperty` that its members have the property.
MATCH (run:KPlexRun {name: $run})-[:FOUND|FOUND_COMMUNITY]->(holder)
WHERE run.writeProperty IS NOT NULL AND (holder:KPlexCommunity OR run.mode <> 'communities')
SET holder.writeProperty = CASE WHEN $set THEN run.writeProperty END, run.propertyPending = null
WITH run, holder
MATCH (holder)<-[:IN_KPLEX|IN_KPLEX_COMMUNITY]-(node)
WITH run, node, min(coalesce(holder.id, holder.rank)) AS value
SET node[run.writeProperty] = CASE WHEN $set THEN value END
