// A few lines of text: what a run found, and how many of the graph's nodes that covers.
OPTIONAL MATCH (run:KPlexRun {name: $run})
OPTIONAL MATCH (run)-[:FOUND]->(first:KPlex {rank: 1})
WITH run, first, coalesce(run.communityCount, run.groupCount) AS found,
  CASE WHEN run.mode = 'communities' THEN toInteger(round(run.assigned * run.nodeCount))
    ELSE COUNT { MATCH (run)-[:FOUND]->(:KPlex)<-[:IN_KPLEX]-(node) RETURN DISTINCT node } END AS held
WITH run, first, found, [n IN [found, held, coalesce(run.projectedNodeCount, run.nodeCount), run.relationshipCount] WHERE n IS NOT NULL
  | {{dashboard/parts/thousands}}] AS said
RETURN CASE WHEN run IS NULL THEN 'Choose a run. If none is offered, store one with: kplex find --write NAME' ELSE
  CASE WHEN found = 0 THEN 'No' ELSE said[0] END
  + CASE WHEN run.mode = 'communities'
    THEN CASE found WHEN 1 THEN ' community holds ' WHEN 0 THEN ' community' ELSE ' communities hold ' END
    ELSE CASE found WHEN 1 THEN ' group holds ' WHEN 0 THEN ' group' ELSE ' groups hold ' END END
  + CASE WHEN found = 0 THEN coalesce(' of ' + toString(run.minSize) + ' or more', '') + ' was found among'
    ELSE said[1] + ' of' END
  + ' the ' + said[2] + CASE WHEN run.projectedNodeCount IS NULL THEN ' nodes that were searched.\n' ELSE ' nodes of the graph.\n' END
  + CASE WHEN run.mode = 'communities' THEN 'Each community is built around a tight group, its core.'
    WHEN run.model = 'club' THEN 'In a group, any two members are '
      + 'at most ' + toString(run.k) + CASE run.k WHEN 1 THEN ' link apart.' ELSE ' links apart.' END
    WHEN run.model = 'plex' AND run.k > 1
      THEN 'In a group, each member lacks a link to at most ' + toString(run.k - 1) + ' of the others.'
    WHEN run.model = 'plex' OR run.k = 0 THEN 'In a group, each member is linked to all the others.'
    ELSE 'A group lacks at most ' + toString(run.k) + ' of its possible links.' END
  + '\nThe run used ' + CASE run.relationshipCount WHEN 1 THEN '1 link' ELSE said[3] + ' links' END
  + coalesce(', made by a shared ' + substring(reduce(text = '', label IN run.viaLabels | text + ' or ' + label), 4), '')
  + CASE WHEN run.filters IS NULL THEN '' ELSE ', after filters' END
  + CASE WHEN run.containing IS NULL THEN '' ELSE ', around chosen nodes' END
  + '. Stored on ' + toString(date(run.createdAt)) + '.'
  + CASE WHEN run.minSize IS NOT NULL AND run.mode <> 'communities' AND run.viaLabels IS NULL AND run.query IS NULL
    AND run.projectedNodeCount IS NULL
    THEN '\nThe whole graph may be larger: nodes with too few links for a group of ' + toString(run.minSize) + ' may be omitted.'
    ELSE '' END
END AS answer
