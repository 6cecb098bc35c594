"""The search for k-defective cliques.

S is the partial solution, C the candidates, q the size that is wanted, and the slack is how many
more edges may be missing.
"""
