"""What the product does, each from start to end. The command, the Python API and the plugin call these."""
