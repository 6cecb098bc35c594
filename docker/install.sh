#!/bin/sh
# Install kplex-graphdb into its own virtual environment: install.sh SOURCE_FOLDER TARGET_FOLDER
# Set PYTHON to another interpreter if python3 is not a supported version.
set -eu
"${PYTHON:-python3}" -m venv "$2"
"$2/bin/python" -m pip install --quiet --no-cache-dir --disable-pip-version-check "$1"
"$2/bin/kplex" --version
