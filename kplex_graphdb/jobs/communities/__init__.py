"""`communities`: a division of the graph, with a checked core in each part."""
