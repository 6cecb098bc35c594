"""Plain typed data: the graph, the options, a group, and what all results that can be stored have in common."""
