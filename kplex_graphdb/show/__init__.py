"""Showing a result: in the terminal, as JSON, as an HTML report, or as a dashboard."""
