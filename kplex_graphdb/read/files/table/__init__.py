"""What the readers of delimited text share."""
