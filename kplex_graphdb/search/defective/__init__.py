"""The search for k-defective cliques.

S is the partial solution, C the candidates, and q the wanted size. The slack is how many more edges may be missing:
k minus the number missing within S.
"""
