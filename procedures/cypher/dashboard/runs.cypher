// The runs whose names hold what has been typed.
MATCH (run:KPlexRun) WHERE toLower(run.name) CONTAINS toLower($input)
RETURN run.name AS value ORDER BY run.createdAt DESC LIMIT 50
