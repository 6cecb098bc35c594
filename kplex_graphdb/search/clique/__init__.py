"""The search for cliques, which the default k-plex algorithm uses when k = 1."""
