// A short name for `node`.
coalesce(toStringOrNull(node[run.show]), toStringOrNull(node[run.key]), toStringOrNull(node.name),
  'node ' + last(split(elementId(node), ':')))
