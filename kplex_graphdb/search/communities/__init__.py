"""The kernels of community detection: cores, and the moves and merges of the Leiden method."""
