// Whether a run's answer is proved, in a few words.
MATCH (run:KPlexRun {name: $run})
RETURN CASE
  WHEN run.optimal THEN 'Proved'
  WHEN run.complete THEN 'Complete'
  WHEN run.mode = 'find' THEN 'Not proved: at most ' + toString(run.upperBound)
  ELSE 'Cut short'
END AS proof
