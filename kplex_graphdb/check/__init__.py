"""The check of each group against the input. It is plain NumPy, and shares no code with the search."""
