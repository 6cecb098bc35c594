"""The filters: checking them, and applying them to a file. `pull/conditions.py` applies them in Neo4j."""
