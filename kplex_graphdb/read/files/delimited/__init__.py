"""Tables that are saved as rows of text: their separator, their header, and their rows."""
