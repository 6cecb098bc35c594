"""The kernels of community detection: cores, the moves and merges of the Leiden method, and attachment."""
