// What the members of the chosen group share.
{{parts/chosen-group}}
WITH group, group.size AS everyone
CALL (group) {
{{../evidence}}
}
RETURN labels AS Kind, coalesce(toStringOrNull(caption), node) AS Shared,
  CASE size(members) WHEN everyone THEN ['all ' + toString(everyone)] ELSE [each IN members | toStringOrNull(each)] END AS `Members with it`,
  degree - size(members) AS Others
LIMIT 1000
