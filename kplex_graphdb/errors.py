"""The errors that the package raises. Each message names the cause and the cure."""


class KPlexError(Exception):
    """The base of every error that this package raises on purpose."""


class InputError(KPlexError, ValueError):
    """The request or its data is wrong: a bad option, a broken file, an unknown label or node."""


class DatabaseError(KPlexError):
    """Neo4j could not be reached or started, refused the login, or failed a statement."""


class TimeLimitError(KPlexError):
    """The time ran out, or the cluster was lost, before a listing or a count was complete."""


class GraphChangedError(DatabaseError):
    """A member or a link has left the database since the pull, so nothing was written."""
