// What `item`, a group or a community of `run`, is called.
CASE WHEN item:KPlexCommunity THEN 'Community ' + toString(item.id)
  WHEN run.mode = 'communities' THEN 'Core ' ELSE 'Group ' END + coalesce(toString(item.rank), '')
