"""Showing a result: in the terminal, as JSON, CSV or GraphML, as an HTML report, or as a dashboard."""
