// Begin a run where readers do not look. A staged run without a token is swept away.
CREATE (run:KPlexStaged)
SET run = $properties, run.createdAt = datetime(), run.token = $token
