// Who has the property $property, other than through the run called $run: another run, or a node. No row if nobody.
CALL () {
  MATCH (other:KPlexRun {writeProperty: $property}) WHERE other.name <> $run
  RETURN 'the run \'' + other.name + '\'' AS owner
  UNION ALL
  CALL db.propertyKeys() YIELD propertyKey WHERE propertyKey = $property
  MATCH (node) WHERE node[$property] IS NOT NULL AND NOT node:KPlexRun|KPlex|KPlexCommunity|KPlexStaged
  WITH node
  WHERE NOT any(holder IN [(node)-[:IN_KPLEX|IN_KPLEX_COMMUNITY]->(holder) | holder] WHERE holder.writeProperty = $property)
  RETURN 'the node ' + elementId(node) AS owner
}
RETURN owner LIMIT 1
