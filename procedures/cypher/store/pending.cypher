// The runs whose property a dead writer left half set or half removed. Left out: $run, which is about to be replaced or
// dropped, those whose property is in $constrained, and those with more than $most memberships, unless that is null.
MATCH (other:KPlexRun) WHERE other.propertyPending AND other.name <> $run AND NOT other.writeProperty IN $constrained
WITH other WHERE $most IS NULL OR $most >= COUNT {
  MATCH (other)-[:FOUND|FOUND_COMMUNITY]->()<-[membership:IN_KPLEX|IN_KPLEX_COMMUNITY]-()
  RETURN membership LIMIT coalesce($most, 0) + 1
}
RETURN other.name AS run
