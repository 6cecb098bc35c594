#!/bin/sh
# Install kplex-graphdb into an environment of its own: install.sh SOURCE_FOLDER TARGET_FOLDER
# PYTHON names the interpreter, where python3 does not fit.
set -eu
"${PYTHON:-python3}" -m venv "$2"
"$2/bin/python" -m pip install --quiet --no-cache-dir --disable-pip-version-check "$1"
"$2/bin/kplex" --version
