"""`sweep`: the largest k-plex for each k from 1 upward, and which k to use."""
