"""`reduce`: the part of the graph that can hold a group of the minimum size."""
