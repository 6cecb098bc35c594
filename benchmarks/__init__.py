"""Measurements of speed and memory. all.sh has the commands, and docs/performance.md explains the results."""
