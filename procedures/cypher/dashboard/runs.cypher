// The runs, with those first whose names hold what has been typed. The rest are there too: NeoDash filters the list
// itself, and also asks with the name of the chosen run, which would leave no other to choose.
// It would turn a name that starts with http into a link, and pass that to every card.
MATCH (run:KPlexRun) WHERE run.schemaVersion <= 2 AND NOT run.name STARTS WITH 'http'
RETURN run.name AS value ORDER BY toLower(run.name) CONTAINS toLower($input) DESC, run.createdAt DESC LIMIT 200
