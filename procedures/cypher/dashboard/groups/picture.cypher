// Draws the chosen group on a circle, with its links as they were when it was found. Missing links are red. They are
// not drawn for a club, where most links are missing.
{{dashboard/parts/chosen-group}}
WITH run, group, group AS item, COLLECT {
  MATCH (group)<-[membership:IN_KPLEX]-(node)
  RETURN membership {.index, .missing, .linked, .anchor, name: {{dashboard/parts/name}}} ORDER BY membership.index LIMIT 40
} AS members
WITH run, group, item, size(members) AS drawn,
  [i IN range(0, size(members) - 1) | {place: 360 * i / size(members), member: members[i]}] AS placed
WITH {{dashboard/parts/noun}} + coalesce(head([(group)-[:CORE_OF]->(community) | ' of community ' + toString(community.id)]), '')
    + ': ' + toString(group.size) + ' members with ' + toString(group.edges) + ' of '
    + toString(group.size * (group.size - 1) / 2) + ' possible links'
    + CASE WHEN drawn < group.size THEN ' (' + toString(drawn) + ' drawn)' ELSE '' END AS heading,
  [each IN placed | {place: each.place, name: each.member.name, size: CASE WHEN drawn > 24 THEN 2 ELSE 5 END,
    color: CASE WHEN each.member.anchor THEN '#ffd28a' ELSE '#a8d5e5' END}] AS dots,
  COLLECT {
    UNWIND placed AS a UNWIND placed AS b
    WITH a, b, coalesce(b.member.index IN a.member.linked, NOT b.member.index IN a.member.missing) AS linked
    WHERE a.place < b.place AND (linked OR a.member.missing IS NOT NULL)
    RETURN {from: a.place, to: b.place, color: CASE WHEN linked THEN '#c5d3dc' ELSE '#e4572e' END,
      width: CASE WHEN NOT linked THEN 2 WHEN drawn > 24 AND a.member.missing IS NOT NULL THEN 0.5 ELSE 1 END}
    ORDER BY linked DESC
  } AS lines
{{dashboard/parts/drawing}}
