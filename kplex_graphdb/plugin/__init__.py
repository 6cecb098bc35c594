"""The Python side of the Neo4j plugin."""
