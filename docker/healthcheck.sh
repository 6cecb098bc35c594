#!/bin/sh
# Healthy once the worker's package imports and the server answers on Bolt.
# It never logs in: NEO4J_AUTH holds only the initial password, and failed logins would lock the account.
set -eu
exec "$KPLEX_PYTHON" -P - <<'PYTHON'
import os, sys, urllib.parse
from kplex_graphdb.local_server.server import responds_to_bolt
address = urllib.parse.urlsplit(os.environ.get("KPLEX_HEALTH_URI", "bolt://127.0.0.1:7687"))
is_up = responds_to_bolt(address.port or 7687, address.hostname)
sys.exit(0 if is_up else f"No answer at {address.netloc}.")
PYTHON
