// An [id, caption] pair for each shared node in $ids.
UNWIND $ids AS id
MATCH (shared) WHERE elementId(shared) = id
WITH id, coalesce(shared[$show], shared.name, shared.value,
  head(COLLECT { UNWIND keys(shared) AS key WITH key WHERE shared[key] IS :: STRING RETURN shared[key] ORDER BY key })) AS caption
RETURN collect([id, caption]) AS captions
