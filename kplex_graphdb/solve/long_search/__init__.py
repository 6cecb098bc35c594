"""Work that shares the time of a long search, to give a larger group and a tighter bound."""
