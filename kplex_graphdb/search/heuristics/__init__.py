"""Heuristics that find large groups quickly, without proving them the largest: greedy choices and local search."""
