"""The branch and bound, in numba: one engine, and a folder of pruning rules for each model.

Terms used throughout: S is a branch's partial solution and C its candidates. A *wanted* group has at least
q = best + 1 vertices. A vertex *misses* each vertex that it is not adjacent to; `missing` counts the vertex itself too.
"""
