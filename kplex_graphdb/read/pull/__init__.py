"""Pulling a graph from Neo4j."""
