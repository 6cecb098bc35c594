// The name of the node `shared`, chosen in the same way as the caption in ../../evidence.cypher.
toStringOrNull(coalesce(shared[run.show], shared.name, shared.value,
  head(COLLECT { UNWIND keys(shared) AS key WITH key WHERE shared[key] IS :: STRING RETURN shared[key] ORDER BY key })))
