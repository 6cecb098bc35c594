"""Good groups, quickly and without proof: greedy choices and local search."""
