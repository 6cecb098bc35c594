"""Reading a graph from a file, from Neo4j, or from another library's object."""
