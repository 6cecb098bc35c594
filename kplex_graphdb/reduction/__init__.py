"""Graph reduction: peeling away the vertices and edges that no large group has, before the search."""
