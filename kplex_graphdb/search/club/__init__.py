"""The search for k-clubs."""
