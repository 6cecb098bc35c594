"""The executors, which run a search on threads or on a Dask cluster."""
