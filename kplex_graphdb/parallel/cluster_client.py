"""Connecting to a Dask cluster."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from kplex_graphdb.errors import InputError, KPlexError, Message
from kplex_graphdb.parallel.cluster_batch import version_mismatch
from kplex_graphdb.support.version import VERSION

_CONNECT_SECONDS = 10


@contextmanager
def client_for(scheduler: Any) -> Iterator[Any]:
    """Yield a Dask client, after checking that every worker has this version of the package.

    `scheduler` is an address or the caller's own client. Only a client that was opened here is closed.
    """
    try:
        from distributed import Client
    except ImportError:
        raise KPlexError(
            Message("<scheduler> needs Dask. Install this package with its extra: kplex-graphdb[dask].")
        ) from None
    if not isinstance(scheduler, str | Client) or not scheduler:
        raise InputError(f"The scheduler must be an address or a distributed.Client, not {scheduler!r}.")
    client: Any = scheduler
    try:
        try:
            if isinstance(scheduler, str):
                client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
            workers = client.get_versions(packages=["kplex_graphdb"])["workers"]
        except (ValueError, TypeError) as error:
            raise InputError(f"{scheduler!r} is not a scheduler address, such as tcp://host:8786: {error}") from None
        except (OSError, RuntimeError):
            cure = "Check the address, and that the scheduler is running."
            raise KPlexError(f"No answer from the Dask scheduler {scheduler}. {cure}") from None
        for address, versions in workers.items():
            if (theirs := versions["packages"].get("kplex_graphdb")) != VERSION:
                name = client.scheduler_info(n_workers=-1)["workers"].get(address, {}).get("name", "")
                raise version_mismatch(f"{name} at {address}", theirs, VERSION)
        yield client
    finally:
        if client is not scheduler:
            client.close()
