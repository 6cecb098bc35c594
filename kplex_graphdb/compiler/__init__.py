"""How Python functions become machine code: the numba settings, the disk cache and the vector types."""
