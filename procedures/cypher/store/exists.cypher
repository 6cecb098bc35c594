// Refuse a name that no run has.
RETURN CASE WHEN NOT EXISTS { (:KPlexRun {name: $run}) } THEN 'unknown' END AS problem
