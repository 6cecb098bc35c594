// The shared nodes that were skipped because more than --max-via-degree nodes have them. They are stored as JSON, which
// Cypher cannot parse, so the text is split at the keys "node" and "degree" to get each id and degree. That is safe:
// both delimiters contain quotes, and quotes inside a JSON string are escaped.
MATCH (run:KPlexRun {name: $run})
UNWIND tail(split(run.skipped, '{"node": "')) AS entry
WITH run, head(split(entry, '"')) AS id, toInteger(head(split(last(split(entry, '"degree": ')), '}'))) AS degree
OPTIONAL MATCH (shared) WHERE elementId(shared) = id AND any(label IN labels(shared) WHERE label IN run.viaLabels)
RETURN coalesce(head([label IN run.viaLabels WHERE label IN labels(shared)]), '') AS Kind,
  CASE WHEN shared IS NULL THEN '(deleted since)' ELSE coalesce({{dashboard/parts/shared-name}}, id) END AS Shared,
  degree AS `Nodes with it`, run.maxViaDegree AS Limit
ORDER BY degree DESC, Shared
