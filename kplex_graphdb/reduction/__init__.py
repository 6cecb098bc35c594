"""Graph reduction (peeling): before the search, remove the vertices and edges that cannot be in a large group."""
