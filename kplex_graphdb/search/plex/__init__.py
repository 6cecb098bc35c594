"""The search for k-plexes. S is the partial solution, C the candidates, and q the size that is wanted."""
