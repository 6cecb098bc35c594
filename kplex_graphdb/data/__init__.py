"""Plain typed data: the graph, the question, the answer, and a run as it is stored and shown."""
