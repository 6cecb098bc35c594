// The communities or groups to look at first: the largest, but single-source groups last.
MATCH (run:KPlexRun {name: $run})-[:FOUND|FOUND_COMMUNITY]->(item)
WHERE item:KPlexCommunity OR run.mode <> 'communities'
WITH run, item, item AS group ORDER BY coalesce(item.singleSource, false), coalesce(item.rank, item.id) LIMIT 100
RETURN {{dashboard/parts/noun}} AS Found, item.size AS Members,
  CASE WHEN item:KPlexCommunity THEN item.name
    ELSE CASE WHEN item.singleSource THEN 'Single-source: ' ELSE '' END + {{dashboard/parts/members}} END AS Who,
  elementId(item) AS __choice
