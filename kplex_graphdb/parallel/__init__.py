"""Where a search runs: on threads, or on a Dask cluster."""
