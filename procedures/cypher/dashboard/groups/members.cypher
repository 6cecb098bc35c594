// The members of the chosen group.
{{dashboard/parts/chosen-group}}
WITH run, group, COLLECT {
  MATCH (group)<-[membership:IN_KPLEX]-(node)
  RETURN membership {.index, .innerDegree, .missing, .linked, name: {{dashboard/parts/full-name}}} ORDER BY membership.index LIMIT 1000
} AS members
UNWIND members AS member
WITH group, member, [other IN members WHERE other.index <> member.index
  AND coalesce(other.index IN member.missing, NOT other.index IN member.linked) | other.name][..10] AS strangers
WITH group, member, strangers, group.size - 1 - member.innerDegree - size(strangers) AS more
RETURN group.rank AS Group, member.name AS Member, member.innerDegree AS Links,
  substring(reduce(text = '', name IN strangers | text + ', ' + name)
    + CASE WHEN more > 0 THEN ', ' + toString(more) + ' more' ELSE '' END, 2) AS `Not linked to`
