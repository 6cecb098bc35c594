// Whether a run's answer is proved, in a few words, and whether shared nodes were skipped as too common.
MATCH (run:KPlexRun {name: $run})
RETURN CASE
  WHEN run.optimal THEN 'Proved'
  WHEN run.complete THEN 'Complete'
  WHEN run.mode = 'find' THEN 'Not proved: at most ' + toString(run.upperBound)
  ELSE 'Cut short'
END + CASE
  WHEN run.skippedCount = 1 THEN ', without 1 common shared node'
  WHEN run.skippedCount > 1 THEN ', without ' + toString(run.skippedCount) + ' common shared nodes'
  ELSE ''
END AS proof
