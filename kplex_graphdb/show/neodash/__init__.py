"""A NeoDash 2.4 dashboard. It holds no results: its queries read the live database."""
