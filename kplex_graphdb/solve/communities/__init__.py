"""Communities: dividing a graph, describing the result, and comparing it with chance."""
