// Whether a run's answer is proved, in a few words, and whether shared nodes were skipped as too common.
OPTIONAL MATCH (run:KPlexRun {name: $run})
RETURN CASE
  WHEN run IS NULL THEN '–'
  WHEN run.optimal THEN CASE run.groupCount WHEN 0 THEN 'Proved: there is none' ELSE 'Proved the largest' END
  WHEN EXISTS { (run)-[:FOUND]->(:KPlex {rank: 1, optimal: true}) } THEN 'Proved the largest, but\nthe list was cut short'
  WHEN run.mode = 'find' THEN 'Not proved: a group may\nhave up to ' + toString(run.upperBound) + ' members'
  WHEN NOT run.complete THEN 'Cut short'
  WHEN run.mode = 'communities' THEN 'Communities are\nan estimate, not a proof'
  ELSE 'The list is complete'
END + CASE
  WHEN run.skippedCount = 1 THEN ',\nwith 1 node skipped'
  WHEN run.skippedCount > 1 THEN ',\nwith ' + toString(run.skippedCount) + ' nodes skipped'
  ELSE ''
END AS proof
