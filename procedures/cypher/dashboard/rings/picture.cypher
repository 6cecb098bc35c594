// Draws the chosen group's members in one column, and their shared nodes, coloured by label, in another.
{{dashboard/parts/chosen-group}}
WITH run, group, group AS item, COUNT { (group)-[:KPLEX_EVIDENCE]->() } AS sharedCount, COLLECT {
  MATCH (group)<-[membership:IN_KPLEX]-(node)
  RETURN membership {.index, .anchor, name: {{dashboard/parts/name}}} ORDER BY membership.index LIMIT 24
} AS members, COLLECT {
  MATCH (group)-[evidence:KPLEX_EVIDENCE]->(shared)
  WITH evidence, shared ORDER BY size(evidence.members) DESC, evidence.members LIMIT 24
  WITH evidence, shared, head([i IN range(0, size(run.viaLabels) - 1) WHERE run.viaLabels[i] IN labels(shared)] + 0) AS kind
  RETURN {holders: evidence.members, name: coalesce({{dashboard/parts/shared-name}}, run.viaLabels[kind]),
    color: ['#f6b48f', '#b5d99c', '#cdb4e6', '#f2d675', '#f4a9c4'][kind % 5]}
  ORDER BY reduce(sum = 0.0, index IN evidence.members | sum + index) / size(evidence.members)
} AS things
WHERE group.singleSource IS NOT NULL
WITH run, group, item, sharedCount, CASE WHEN size(members) > 14 OR size(things) > 14 THEN 1 ELSE 3 END AS bulk,
  [i IN range(0, size(members) - 1) | {place: (120 * i + 60) / size(members), member: members[i]}] AS lefts,
  [i IN range(0, size(things) - 1) | {place: 120 + (120 * i + 60) / size(things), thing: things[i]}] AS rights
WITH {{dashboard/parts/noun}} + CASE WHEN group.singleSource THEN ', single-source: ' ELSE ', a ring: ' END
    + toString(group.size) + ' members share ' + toString(sharedCount) + CASE sharedCount WHEN 1 THEN ' thing' ELSE ' things' END
    + CASE WHEN size(lefts) < group.size OR size(rights) < sharedCount THEN ' (not all drawn)' ELSE '' END AS heading,
  [each IN lefts | {place: each.place, name: each.member.name, size: bulk,
    color: CASE WHEN each.member.anchor THEN '#ffd28a' ELSE '#a8d5e5' END}]
  + [each IN rights | {place: each.place, name: each.thing.name, size: bulk, color: each.thing.color}] AS dots,
  COLLECT {
    UNWIND lefts AS a UNWIND rights AS b
    WITH a, b WHERE a.member.index IN b.thing.holders
    RETURN {from: a.place, to: b.place, color: b.thing.color, width: 1.5}
  } AS lines
{{dashboard/parts/drawing}}
