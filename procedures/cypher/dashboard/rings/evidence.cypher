// The shared nodes, such as phones, that two or more members of the chosen group have.
{{dashboard/parts/chosen-group}}
WITH group, group.size AS everyone
CALL (group) {
{{evidence}}
}
RETURN labels AS Kind, coalesce(toStringOrNull(caption), node) AS Shared,
  CASE size(members) WHEN everyone THEN ['all ' + toString(everyone)] ELSE [each IN members | toStringOrNull(each)] END AS `Members with it`,
  degree - size(members) AS Others
LIMIT 1000
