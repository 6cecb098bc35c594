// The help text at the top of the Communities page, or the reason why the page is empty for this run.
OPTIONAL MATCH (run:KPlexRun {name: $run})
RETURN CASE
  WHEN run IS NULL THEN 'Choose a run.'
  WHEN run.mode <> 'communities' THEN 'This run has groups, not communities.\nSee the page '
    + CASE WHEN run.viaLabels IS NULL THEN 'Groups' ELSE 'Rings' END + ', or choose a run that was\nmade by kplex communities --write.'
  WHEN run.communityCount = 0 THEN 'This run found no community.'
  WHEN run.littleStructure THEN 'These communities may mean little: a random\ngraph would divide about as well.'
  ELSE 'Each community is built around tight groups,\nits cores. Click a row to see one.'
END + CASE WHEN run.mode = 'communities' AND NOT run.complete THEN '\nThe search was cut short.' ELSE '' END
  + CASE WHEN run.communityCount > 1000 THEN '\nThe table has the largest 1,000.' ELSE '' END AS about
