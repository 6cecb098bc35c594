"""The kernels of community detection: triangles, cores, and the moves and merges of the Leiden method."""
