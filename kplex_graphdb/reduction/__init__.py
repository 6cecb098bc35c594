"""Bulk work on the whole graph, in GraphBLAS. Arrays go in and come out."""
