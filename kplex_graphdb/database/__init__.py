"""The connection to Neo4j."""
