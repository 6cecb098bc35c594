"""What the commands do with a database, for a test that holds a `Database`."""

from kplex_graphdb.api.graph import unwrap
from kplex_graphdb.store import load as loading
from kplex_graphdb.store import read_run as reading
from kplex_graphdb.store import write_run as writing
from kplex_graphdb.usecases.runs import open_run


def load(db, graph, *names):
    return loading.load(db._connection, loading.LoadTarget(*names), unwrap(graph))


def read_run(db, name):
    return open_run(db._connection, name)


def stored_groups(db, name):
    """All that is stored about the run's groups."""
    return [
        (group.properties, group.members, group.evidence()) for group in reading.read_run(db._connection, name).groups
    ]


def run_names(db):
    return [header.name for header in reading.list_runs(db._connection)]


def drop_run(db, name):
    writing.drop_run(db._connection, name)
