"""The maximum k-plex. In the rules, S is the partial solution, C the candidates, and q the size wanted."""
