"""Checks each group against the input graph. The checks are plain NumPy, and share no code with the search."""
