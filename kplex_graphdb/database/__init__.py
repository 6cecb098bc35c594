"""Neo4j: connecting, pulling a graph, storing runs and loading files."""
