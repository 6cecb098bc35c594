// The end of a subquery that returns each node `other` that the projection of `run` links to `node`: directly, or
// through shared nodes. The subquery begins by matching each direct `link`, so that it can rule some out early.
WITH other, count(link) AS links, count(DISTINCT startNode(link)) AS directions
WHERE links >= coalesce(run.minRels, 1) AND (run.mutual IS NULL OR directions = 2)
RETURN other
UNION
MATCH (node)-[link]-(shared)
WHERE any(label IN labels(shared) WHERE label IN run.viaLabels) AND shared <> node
  AND (run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes)
WITH DISTINCT shared
// Skip a shared node with 20,000 neighbours or more before collecting them, unless --max-via-degree is that high.
WHERE run.maxViaDegree >= 20000 OR COUNT {
  MATCH (shared)-[link]-(other) WHERE other <> shared AND {{parts/in-projection}}
  RETURN DISTINCT other LIMIT 20000
} < 20000
WITH COLLECT {
  MATCH (shared)-[link]-(other) WHERE other <> shared AND {{parts/in-projection}}
  RETURN DISTINCT other
} AS others
WHERE size(others) <= run.maxViaDegree AND node IN others
UNWIND others AS other
WITH other, count(*) AS sharing WHERE sharing >= run.minShared
RETURN other
