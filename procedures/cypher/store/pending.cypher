// The runs whose property a dead writer left half set or half removed. Left out: $run, which is about to be replaced or
// dropped, and those whose property is in $constrained.
MATCH (other:KPlexRun) WHERE other.propertyPending AND other.name <> $run AND NOT other.writeProperty IN $constrained
RETURN other.name AS run
