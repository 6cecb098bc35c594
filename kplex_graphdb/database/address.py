"""Finding the Neo4j server's address and credentials."""

import io
import logging
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

from dotenv.parser import parse_stream

from kplex_graphdb.errors import DatabaseError, InputError, Message
from kplex_graphdb.local_server.server import LocalServer
from kplex_graphdb.local_server.setup import USER, Setup
from kplex_graphdb.support import encodings

_SCHEMES = [base + security for base in ("neo4j", "bolt") for security in ("", "+s", "+ssc")]
_KEYS = ("NEO4J_URI", "NEO4J_USERNAME", "NEO4J_PASSWORD", "NEO4J_DATABASE")
_LARGEST_ENV_FILE = 1 << 20

logging.getLogger("neo4j").addHandler(logging.NullHandler())


@dataclass(frozen=True)
class Address:
    uri: str
    user: str = USER
    password: str | None = field(default=None, repr=False)
    database: str | None = None

    @classmethod
    def of_local(cls, setup: Setup) -> "Address":
        return cls(setup.uri, USER, setup.password)


def find_address(
    uri: str | None = None,
    user: str | None = None,
    database: str | None = None,
    env_file: str | os.PathLike[str] | None = None,
    other_ways: str = "",
) -> Address:
    """Take each setting from the arguments, else from `env_file`, else from the environment.

    If none of them gives an address, use the local server if it is running. The local server's password is never sent
    to any other address. `other_ways` continues the error's list of ways to give an address.
    """
    in_file = _read_env_file(Path(env_file)) if env_file is not None else {}
    settings = {key: in_file.get(key) or os.environ.get(key) or None for key in _KEYS}
    uri, database = uri or settings["NEO4J_URI"], database or settings["NEO4J_DATABASE"]
    if uri is None:
        if env_file is not None:
            raise InputError(f"{env_file} has no NEO4J_URI. Add a line such as NEO4J_URI=neo4j://host:7687.")
        if setup := LocalServer().running():
            return Address(setup.uri, user or USER, setup.password, database)
        cure = Message("Start the local one with `kplex db start`, or name your own with <uri>{}", other_ways)
        raise DatabaseError("There is no database to use. " + cure + " or NEO4J_URI.")
    check_uri(uri)
    password = settings["NEO4J_PASSWORD"]
    if password is None and (setup := LocalServer().running()) and uri == setup.uri:
        password = setup.password
    return Address(uri, user or settings["NEO4J_USERNAME"] or USER, password, database)


def check_uri(uri: str) -> None:
    if "@" in uri:  # the message omits the URI, which may contain a password
        raise InputError("Leave the user and the password out of the address. Use NEO4J_USERNAME and NEO4J_PASSWORD.")
    try:
        parts = urlsplit(uri)
        valid = parts.scheme in _SCHEMES and bool(parts.hostname) and parts.port != 0
    except ValueError:
        valid = False
    if not valid:
        raise InputError(f"{uri!r} is not a Neo4j address. Use the form neo4j://host:7687 or neo4j+s://host.")


def _read_env_file(path: Path) -> Mapping[str, str | None]:
    """Parse a .env file. Variables are not expanded, so a password may contain `$`."""
    try:
        with path.open("rb") as file:
            content = encodings.decode(file.read(_LARGEST_ENV_FILE))
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path and its permissions.") from None
    except UnicodeError:
        raise InputError(f"{path} is not text, or mixes encodings. Save it as UTF-8.") from None
    settings: dict[str, str | None] = {}
    for entry in parse_stream(io.StringIO(content.replace("\ufeff", "").rstrip("\x1a"), newline=None)):
        written = entry.original.string
        if (entry.error or (entry.key and entry.value is None)) and any(key in written.upper() for key in _KEYS):
            line = entry.original.line + written[: len(written) - len(written.lstrip())].count("\n")
            raise InputError(f"{path}, line {line}: write a setting as NAME=value, and close any quote.")
        if entry.key:
            settings[entry.key.upper()] = entry.value
    return settings
