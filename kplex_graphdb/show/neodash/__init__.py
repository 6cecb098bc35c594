"""A NeoDash 2.4 dashboard. It holds no results: its queries read the live database."""

from kplex_graphdb.show.neodash.pages import dashboard

__all__ = ["dashboard"]
