"""Results to look at: one HTML file, or a NeoDash dashboard. Both are made from runs in their stored form."""
