"""`enumerate`: every maximal k-plex."""
