"""The public functions and classes: thin wrappers around `usecases`."""
