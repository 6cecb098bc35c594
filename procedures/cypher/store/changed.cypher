// The first of $members that is gone, or has lost its link to one of its `links`; no row if none has.
// Neo4j gives a deleted node's id to a new one, so the labels and the key are compared too.
UNWIND $members AS member
OPTIONAL MATCH (node) WHERE elementId(node) = member.id
WITH member, node, node IS NOT NULL
  AND NOT (node:KPlexRun OR node:KPlex OR node:KPlexStaged)
  AND ($labels IS NULL OR any(label IN labels(node) WHERE label IN $labels))
  AND ($key IS NULL OR coalesce(node[$key] = member.name, false)) AS present
CALL (member, node) {
  UNWIND member.links AS link
  OPTIONAL MATCH (other) WHERE elementId(other) = link
  WITH link, other
  WHERE NOT EXISTS { (node)-[r]-(other) WHERE $types IS NULL OR type(r) IN $types }
  RETURN min(link) AS lost
}
WITH member, present, lost WHERE NOT present OR lost IS NOT NULL
RETURN member.id AS member, present, lost
LIMIT 1
