// The help text at the top of the Rings page, or the reason why the page is empty for this run.
OPTIONAL MATCH (run:KPlexRun {name: $run})
RETURN CASE
  WHEN run IS NULL THEN 'Choose a run.'
  WHEN run.viaLabels IS NULL THEN 'This run has no rings: it was made without --via.\nSee the page '
    + CASE run.mode WHEN 'communities' THEN 'Communities' ELSE 'Groups' END + ', or choose another run.'
  WHEN run.mode = 'communities' THEN 'This run has communities, not rings.\nSee the page Communities.'
  WHEN run.groupCount = 0 THEN 'This run found no group.'
  WHEN NOT EXISTS { (run)-[:FOUND]->(group:KPlex) WHERE group.singleSource IS NOT NULL }
    THEN 'This run was stored without evidence.\nSee the page Groups, or write it again with\nkplex find --via to get the evidence.'
  ELSE 'A ring is tied by several shared things.\nA single-source group depends on something\nall members share, such as a home address.\nClick a row to see the evidence.'
END AS about
