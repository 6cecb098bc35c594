// The first members of `group`, as text.
substring(reduce(text = '', name IN COLLECT {
  MATCH (group)<-[membership:IN_KPLEX]-(node) WHERE membership.index < 12
  RETURN {{dashboard/parts/name}} ORDER BY membership.index
} | text + ', ' + name), 2) + CASE WHEN group.size > 12 THEN ' and ' + toString(group.size - 12) + ' more' ELSE '' END
