"""`--nodes`: a table with a row for each node, which gives a graph's nodes their properties."""
