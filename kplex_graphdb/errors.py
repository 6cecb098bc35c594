"""The errors that the package raises. Each message says what went wrong and how to fix it."""


class KPlexError(Exception):
    """The base of every error that this package raises on purpose."""


class InputError(KPlexError, ValueError):
    """The request or its data is wrong: a bad option, a broken file, an unknown label or node."""


class DatabaseError(KPlexError):
    """Neo4j could not be reached or started, refused the login, or failed a statement."""


class TimeLimitError(KPlexError):
    """The time ran out, or the cluster was lost, before a listing or a count was complete."""


class GraphChangedError(DatabaseError):
    """A member or a link has gone from the database since the graph was pulled, so nothing was written."""
