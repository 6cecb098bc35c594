// Find a conflict for the property $property: another run that owns it, or a node that did not get it from a run.
// Returns no row if the run called $run may use the property, or if that is null.
CALL () {
  MATCH (other:KPlexRun {writeProperty: $property}) WHERE other.name <> $run
  RETURN 'the run \'' + other.name + '\'' AS owner
  UNION ALL
  CALL db.propertyKeys() YIELD propertyKey WHERE propertyKey = $property
  WITH propertyKey LIMIT 1  // or else the planner scans all nodes once for each property key
  MATCH (node) WHERE node[$property] IS NOT NULL AND NOT node:KPlexRun|KPlex|KPlexCommunity|KPlexStaged
  WITH node
  WHERE NOT any(holder IN [(node)-[:IN_KPLEX|IN_KPLEX_COMMUNITY]->(holder) | holder] WHERE holder.writeProperty = $property)
  RETURN 'the node ' + elementId(node) AS owner
}
RETURN owner, 'taken' AS problem LIMIT 1
