#!/bin/sh
# Healthy once the server takes the login and has the procedures. The password stays off the command line.
set -eu
exec "$KPLEX_PYTHON" - <<'PYTHON'
import os, sys, neo4j
auth = tuple(os.environ["NEO4J_AUTH"].split("/", 1))
with neo4j.GraphDatabase.driver(os.environ.get("KPLEX_HEALTH_URI", "bolt://127.0.0.1:7687"), auth=auth) as driver:
    with driver.session() as session:
        sys.exit(not session.run("SHOW PROCEDURES YIELD name WHERE name = 'kplex.find.stream'").data())
PYTHON
