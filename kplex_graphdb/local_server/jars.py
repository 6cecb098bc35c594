"""The server's jars: downloaded from Maven by pinned coordinates, and checked against pinned digests."""

import hashlib
import logging
import os
import shutil
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock

from kplex_graphdb.errors import DatabaseError
from kplex_graphdb.local_server import folder_errors
from kplex_graphdb.support import folders, progress

_TRIES = 3
_PARALLEL_DOWNLOADS = 6


class Pin(NamedTuple):
    sha256: str
    coordinates: str  # group:artifact:version, and a classifier if the jar has one

    @property
    def file_name(self) -> str:
        return self.coordinates.replace(":", "-") + ".jar"

    def matches(self, path: Path) -> bool:
        try:
            with path.open("rb") as jar:
                return hashlib.file_digest(jar, "sha256").hexdigest() == self.sha256
        except OSError:
            return False


def pins(version: str) -> list[Pin]:
    lines = (Path(__file__).parent / "pins" / f"{version}.txt").read_text().splitlines()
    return [Pin(*line.split()) for line in lines]


def class_path(version: str) -> list[Path]:
    """The paths of all jars of a server version. Missing or damaged jars are downloaded first."""
    wanted, cache = pins(version), folder_errors.located(folders.cache, "KPLEX_CACHE")
    with folder_errors.using(cache, "KPLEX_CACHE"):
        return fetch(wanted, cache / "neo4j" / version)


def fetch(wanted: list[Pin], folder: Path) -> list[Path]:
    """Download the missing or damaged jars, and return all paths. If none is needed, `folder` may be read-only."""
    paths = [folder / pin.file_name for pin in wanted]
    if all(map(Pin.matches, wanted, paths)):
        return paths
    folder.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()  # fail here, or a read-only folder would look like a failed download
    with FileLock(folder / ".lock"):
        lacking = [pin for pin in wanted if not pin.matches(folder / pin.file_name)]
        if lacking:
            progress.listener().note(f"Downloading Neo4j Community {folder.name} ({len(lacking)} jars), once.")
        pool = ThreadPoolExecutor(_PARALLEL_DOWNLOADS)
        try:
            for done, _ in enumerate(pool.map(lambda pin: _download(pin, folder), lacking), 1):
                progress.listener().step("download", done, len(lacking))
        finally:
            pool.shutdown(cancel_futures=True)
    return paths


def _download(pin: Pin, folder: Path) -> None:
    from jgo.maven import MavenContext

    logging.getLogger("jgo").addHandler(logging.NullHandler())
    mirror = os.environ.get("KPLEX_MAVEN_MIRROR")
    remotes = {"mirror": mirror.rstrip("/")} if mirror else None
    group, name, version, *classifier = pin.coordinates.split(":")
    draft = folder / f".{pin.sha256[:16]}"
    for _ in range(_TRIES):
        try:
            shutil.rmtree(draft, ignore_errors=True)
            project = MavenContext(repo_cache=draft, remote_repos=remotes, timeout=30).project(group, name)
            jar = project.at_version(version).artifact(classifier="".join(classifier)).resolve()
            if pin.matches(jar):
                os.replace(jar, folder / pin.file_name)
                return
            reason = "its checksum is not the expected one"
        except RuntimeError:
            reason = "the repository does not have it"
        except OSError as error:  # the exceptions of `requests` are OSErrors too
            reason = error.strerror or f"the transfer failed with {type(error).__name__}"
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    raise DatabaseError(
        f"Could not download {pin.coordinates}: {reason}. Check the network and run the command again, "
        "or set KPLEX_MAVEN_MIRROR to a Maven repository that you can reach."
    )
