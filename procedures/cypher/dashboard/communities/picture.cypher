// Draws the chosen community on a circle: first its cores, each in a colour, and then its other members.
// Links within a core are drawn as they were when it was found. All other links are read from the current graph, and
// only for a run without --via, --query or a filter, where every relationship of the run's types is a link.
{{dashboard/parts/chosen-community}}
WITH run, community, COLLECT {
  MATCH (community)<-[:IN_KPLEX_COMMUNITY]-(node)
  WITH node, head([(node)-[membership:IN_KPLEX]->(core)-[:CORE_OF]->(of) WHERE of = community
    | membership {.index, .missing, core: core.rank}]) AS inCore
  RETURN {node: node, inCore: inCore} ORDER BY inCore.core, inCore.index, elementId(node) LIMIT 40
} AS members
WITH run, community, members, COLLECT {
  UNWIND members AS member WITH DISTINCT member.inCore.core AS core WHERE core IS NOT NULL RETURN core ORDER BY core
} AS cores
WITH run, community, size(members) AS drawn,
  run.viaLabels IS NULL AND run.query IS NULL AND run.filters IS NULL AS followsLinks, COLLECT {
  UNWIND range(0, size(members) - 1) AS i
  WITH i, members[i].node AS node, members[i].inCore AS inCore
  RETURN {place: 360 * i / size(members), node: node, inCore: inCore, name: {{dashboard/parts/name}},
    size: CASE WHEN size(members) > 24 THEN 2 ELSE 5 END,
    color: CASE WHEN inCore IS NULL THEN '#dde1e4' ELSE ['#8ec6dc', '#f6b48f', '#b5d99c', '#cdb4e6', '#f2d675', '#f4a9c4'][
      size([core IN cores WHERE core < inCore.core]) % 6] END}
} AS dots
WITH 'Community ' + toString(community.id) + ': ' + toString(community.size) + ' members'
    + CASE WHEN drawn < community.size THEN ' (' + toString(drawn) + ' drawn)' ELSE '' END
    + CASE WHEN followsLinks THEN '' ELSE ', with the links within cores only' END AS heading, dots,
  COLLECT {
    UNWIND dots AS a UNWIND dots AS b
    WITH a, b, a.node AS one, b.node AS other, coalesce(a.inCore.core = b.inCore.core, false) AS together
    WHERE a.place < b.place AND CASE WHEN together THEN NOT b.inCore.index IN a.inCore.missing
      WHEN followsLinks
      THEN EXISTS { (one)-[link]-(other) WHERE run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes } END
    RETURN {from: a.place, to: b.place, color: CASE WHEN together THEN a.color ELSE '#cfd4d8' END, width: 1} ORDER BY together
  } AS lines
{{dashboard/parts/drawing}}
