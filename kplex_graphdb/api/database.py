"""`connect` and `Database`."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Self

import neo4j

from kplex_graphdb.api.communities import Communities
from kplex_graphdb.api.graph import Graph
from kplex_graphdb.api.result import Outputs, Result, answer_in
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.database.address import find_address
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.errors import InputError
from kplex_graphdb.store.queries import run_query
from kplex_graphdb.usecases.pull import pull
from kplex_graphdb.usecases.runs import write


def connect(uri: str | neo4j.Driver | None = None, *, auth: Any = None, database: str | None = None) -> "Database":
    """Connect to Neo4j 5.26 or later.

    Args:
        uri: An address, or your own `neo4j.Driver`, which `close` leaves open. By default `NEO4J_URI`,
            or else the local server if it is running.
        auth: `(user, password)`, or any other `auth` value of the Neo4j driver. By default
            `NEO4J_USERNAME` and `NEO4J_PASSWORD`.
        database: The database's name. By default `NEO4J_DATABASE`, or else the user's home database.

    Example::

        with kp.connect("neo4j://localhost", auth=("neo4j", password)) as db:
            graph = db.project(node_labels=["Person"], relationship_types=["KNOWS"], key="name")
            db.write(kp.find(graph, k=2), name="core")
    """
    if isinstance(uri, neo4j.Driver):
        if auth is not None:
            raise InputError("A neo4j.Driver already has its login. Leave `auth` out.")
        return Database(Connection(uri, database), owns_driver=False)
    if not isinstance(uri, str | None):
        raise InputError(f"connect takes an address or a neo4j.Driver, not {type(uri).__name__}.")
    return Database(Connection.open(find_address(uri, database=database), auth), owns_driver=True)


class Database:
    """One Neo4j database. Get it from `connect`, and close it or use it in a `with` block."""

    def __init__(self, connection: Connection, owns_driver: bool) -> None:
        self._connection, self._owns_driver = connection, owns_driver

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connection. A driver that was passed to `connect` is left open."""
        if self._owns_driver:
            self._connection.close()

    def project(
        self,
        *,
        node_labels: str | Iterable[str] | None = None,
        relationship_types: str | Iterable[str] | None = None,
        key: str | None = None,
        show: str | None = None,
        via: str | Iterable[str] | None = None,
        min_shared: int | None = None,
        max_via_degree: int | None = None,
        node_where: str | Iterable[str] | None = None,
        rel_where: str | Iterable[str] | None = None,
        mutual: bool = False,
        min_rels: int | None = None,
        query: str | None = None,
        param: Mapping[str, Any] | None = None,
        k: int | None = None,
        model: str = "plex",
        min_size: int | None = None,
        containing: Iterable[Hashable] | str | int | None = None,
        weight: str | None = None,
        weight_by_count: bool = False,
    ) -> Graph:
        """Read a graph from the database into memory. Direction is ignored, and stored runs are left out.

        Args:
            node_labels: Take the nodes that have any of these labels; all nodes by default.
            relationship_types: Take the relationships of any of these types; all by default.
            key: The unique property that names the nodes; their `elementId` by default.
            show: A property to return in each group's `captions`, such as "name". It may be missing or not unique.
            via: Link two nodes if they share a neighbour with one of these labels, such as "Phone". Direct
                relationships between the two are then ignored.
            min_shared: With `via`, how many neighbours two nodes must share to be linked; 1 by default.
            max_via_degree: With `via`, skip a shared node that has more than this many nodes attached; 1000 by default.
            node_where: Keep only the nodes that meet a condition, such as "age >= 18", or all of a list of conditions.
            rel_where: The same for relationships, such as "since >= 2024-01-01".
            mutual: Link two nodes only if a relationship that passes `rel_where` runs in each direction.
            min_rels: Link two nodes only if at least this many relationships that pass `rel_where` join them.
            query: Instead of labels and types, Cypher that returns nodes as `source` and `target`.
            param: The parameters of `query`.
            k, model, min_size, containing: The arguments that you will pass to `find`. If they are given, only
                the part of the graph that this search needs is read, and `find` refuses a search that needs more.
            weight: For `find_communities`: a link weighs the sum of this property over its relationships. With
                `query`, it names a column of the query.
            weight_by_count: For `find_communities`: a link weighs the number of its relationships or shared nodes.

        Example::

            graph = db.project(node_labels=["Person"], relationship_types=["KNOWS"], key="name")
            around_ann = db.project(node_labels=["Person"], key="name", k=2, containing=["Ann"])
        """
        options = dict(locals())
        projection = Projection.of(options)
        if k is None and (min_size is not None or containing is not None or model != "plex"):
            raise InputError("model, min_size and containing need k, to decide which part to pull. Give k too.")
        if (question := None if k is None else Question.of(options)) is not None:
            question.check_weights(projection.is_weighted, projection.weight)
        return Graph(pull(self._connection, projection, question))

    def query(
        self, name: str, *, run: str | None = None, node: str | int | float | None = None
    ) -> list[dict[str, Any]]:
        """Run a ready-made query on a stored run, and return its rows. `kplex query --help` describes each query.

        Args:
            name: "members", "of-node", "overlap", "fringe", "bridges", "summary" or "evidence".
            run: The run's name. It may be left out if there is only one.
            node: For "of-node", the node's key.

        Example::

            for row in db.query("members", run="core"):
                print(row["rank"], row["member"])
        """
        return run_query(self._connection, name, run, node).dicts()

    def write(
        self, result: Result | Communities, name: str, *, member_label: bool = True, property: str | None = None
    ) -> None:
        """Store a result as the run `name`, replacing any run of that name.

        Raises `GraphChangedError`, and writes nothing, if a member, a link between two members or
        a shared node of the evidence has gone from the database since `project` read the graph.

        Args:
            result: What `find` or `find_communities` returned for a graph from `project`.
            name: The run's name.
            member_label: Whether the members get the label `KPlexMember`. Pass False if a mapper such
                as neomodel chooses a node's class by its labels. Communities never add the label.
            property: Also set this property of each node to its community's id, or to the rank of its
                first group. It is removed when the run is dropped or replaced, so the write is refused if any
                node already has this property from another source.

        Example::

            db.write(kp.find(graph, k=2), name="core")
        """
        if not isinstance(result, Outputs):
            raise InputError(f"write takes the result of `find` or `find_communities`, not {type(result).__name__}.")
        write(self._connection, answer_in(result), Destination.of(locals()))
