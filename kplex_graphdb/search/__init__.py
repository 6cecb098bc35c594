"""The branch and bound, in numba: one engine, and a folder of pruning rules for each model."""
