// The name of `node`, followed by its key in brackets if the two differ.
{{dashboard/parts/name}} + coalesce(
  CASE WHEN node[run.show] <> node[run.key] THEN ' (' + toStringOrNull(node[run.key]) + ')' END, '')
