// The share of the searched nodes that is in a community, or else in a group.
OPTIONAL MATCH (run:KPlexRun {name: $run}) WHERE coalesce(run.projectedNodeCount, run.nodeCount) > 0
WITH CASE WHEN run.mode = 'communities' THEN run.assigned
  ELSE 1.0 * COUNT { MATCH (run)-[:FOUND]->(:KPlex)<-[:IN_KPLEX]-(node) RETURN DISTINCT node }
    / coalesce(run.projectedNodeCount, run.nodeCount) END AS share
RETURN coalesce({{dashboard/parts/percent}}, '–') AS share
