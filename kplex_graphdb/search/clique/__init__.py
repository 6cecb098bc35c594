"""The search for cliques, which `k = 1` gets."""
