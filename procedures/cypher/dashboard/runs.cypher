// The run names for the selector. Names that contain the typed text come first, but the others are returned too:
// NeoDash filters the list itself, and also runs this with the chosen run's name, which would hide all other runs.
// Names that start with http are left out, since NeoDash would turn one into a hyperlink and pass that to every card.
MATCH (run:KPlexRun) WHERE run.schemaVersion <= 2 AND NOT run.name STARTS WITH 'http'
RETURN run.name AS value ORDER BY toLower(run.name) CONTAINS toLower($input) DESC, run.createdAt DESC LIMIT 200
