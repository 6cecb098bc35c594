// The non-members with the most links to the chosen group.
{{dashboard/parts/chosen-group}}
WITH group
CALL (group) {
{{fringe}}
}
RETURN rank AS Group, coalesce(toStringOrNull(caption) + ' (' + toStringOrNull(outsider) + ')', toStringOrNull(outsider)) AS Outsider,
  links AS `Linked to`, size AS `Of members`
ORDER BY links DESC, Outsider LIMIT 1000
