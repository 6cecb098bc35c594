// The share of the nodes that is in a community.
OPTIONAL MATCH (run:KPlexRun {name: $run})
WITH run.assigned AS share
RETURN coalesce({{dashboard/parts/percent}}, '–') AS share
