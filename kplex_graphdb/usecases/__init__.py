"""The product's operations, each from start to end. The command, the Python API and the plugin call these."""
