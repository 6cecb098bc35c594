"""Reading graphs from files: a module for each format."""
