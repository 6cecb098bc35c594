"""Storage in Neo4j: runs, and loaded graphs."""
