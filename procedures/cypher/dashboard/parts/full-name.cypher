// The name of `node`, with its key if that is not the name.
{{parts/name}} + coalesce(
  CASE WHEN node[run.show] <> node[run.key] THEN ' (' + toStringOrNull(node[run.key]) + ')' END, '')
