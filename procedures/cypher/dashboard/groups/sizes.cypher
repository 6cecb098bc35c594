// How many groups have each size. If the sizes vary widely, they are counted in ranges.
MATCH (:KPlexRun {name: $run})-[:FOUND]->(group:KPlex)
WITH group.size AS size, count(*) AS groups
WITH collect([size, groups]) AS counts, min(size) AS least, max(size) AS most WHERE least IS NOT NULL
WITH counts, CASE WHEN most - least < 15 THEN range(least, most + 1) ELSE
  [least] + [n IN [4, 5, 6, 7, 8, 10, 15, 20, 30, 50, 100, 200, 500, 1000] WHERE least < n <= most] + [most + 1] END AS bounds
UNWIND range(1, size(bounds) - 1) AS i
WITH counts, bounds[i - 1] AS low, bounds[i] - 1 AS high
RETURN toString(low) + CASE high WHEN low THEN '' ELSE '–' + toString(high) END AS Members,
  reduce(sum = 0, each IN counts | sum + CASE WHEN low <= each[0] <= high THEN each[1] ELSE 0 END) AS Groups
