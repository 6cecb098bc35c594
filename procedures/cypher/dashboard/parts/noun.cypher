// The title of `item`, a group or a community of `run`: 'Group 3', 'Core 3' or 'Community 3'.
CASE WHEN item:KPlexCommunity THEN 'Community ' + toString(item.id)
  WHEN run.mode = 'communities' THEN 'Core ' ELSE 'Group ' END + coalesce(toString(item.rank), '')
