"""Storage: runs and loaded graphs in Neo4j, and reduced graphs in files."""
