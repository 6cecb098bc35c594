// The help text at the top of the Groups page.
OPTIONAL MATCH (run:KPlexRun {name: $run})
RETURN CASE
  WHEN run IS NULL THEN 'Choose a run.'
  WHEN run.groupCount = 0 THEN 'This run found no group.'
  WHEN run.mode = 'communities' THEN 'These groups are the cores of the communities.\nClick a row to see one.'
  WHEN run.viaLabels IS NOT NULL THEN 'Click a row to see a group.\nThe page Rings shows what its members share.'
  ELSE 'Click a row to see a group: its members,\nits missing links, and the outsiders near it.'
END + CASE WHEN run.groupCount > 1000 THEN '\nThe table has the first 1,000. To reach another,\nfind one of its members in the Overview.'
  ELSE '' END AS about
