// Whether the relationship `link`, and the node `other` at its end, are in the projection of `run`.
(run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes)
  AND (run.nodeLabels IS NULL OR any(label IN labels(other) WHERE label IN run.nodeLabels))
  AND all(c IN conditions WHERE any(x IN [[other, link][c.side][c.property]] WHERE {{parts/holds}}))
