"""The pipeline: find a first group, peel the graph, split it, search, and check the answer."""
