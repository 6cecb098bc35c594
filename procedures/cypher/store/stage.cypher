// Create a run under the label KPlexStaged, which readers ignore. purge.cypher deletes staged runs without a token.
CREATE (run:KPlexStaged)
SET run = $properties, run.createdAt = datetime(), run.token = $token
