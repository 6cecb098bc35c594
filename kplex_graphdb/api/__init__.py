"""The public functions and classes: thin callers of the use cases."""
