"""The released versions, installed from the repository's history."""

import functools
import io
import os
import shutil
import subprocess
import sys
import tarfile
from contextlib import contextmanager

import servers
import transcript
from filelock import FileLock

from kplex_graphdb.local_server.server import LocalServer
from kplex_graphdb.support import folders


class Release:
    def __init__(self, version, commit, *own_dependencies):
        self._version, self._commit, self._own_dependencies = version, commit, own_dependencies

    def _built(self, name, build):
        """The folder `name`, which holds the release's source and what `build` made of it. It is kept in the cache."""
        cache = folders.cache() / "releases" / f"{self._commit}-{sys.implementation.cache_tag}"
        cache.mkdir(parents=True, exist_ok=True)
        with FileLock(cache / f"{name}.lock"):
            if not (done := cache / f"{name}.done").exists():
                archive = subprocess.run(["git", "archive", self._commit], cwd=servers.ROOT, capture_output=True)
                if archive.returncode:
                    servers.lacking(f"a clone with the commit {self._commit}: run `git fetch --unshallow`")
                shutil.rmtree(cache / name, ignore_errors=True)
                with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
                    tar.extractall(cache / name, filter="data")
                subprocess.run(build, cwd=cache / name, check=True)
                done.touch()
        return cache / name

    @functools.cached_property
    def env(self):
        """The environment in which Python imports the release."""
        install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", "site"]
        site = self._built("package", [*install, ".", *self._own_dependencies]) / "site"
        env, step = {"PYTHONPATH": str(site)}, f"kp.__version__, kp.__file__.startswith({str(site)!r})"
        assert transcript.record([step], site, os.environ | env)[step]["returns"] == [self._version, True]
        return env

    @functools.cached_property
    def jar(self):
        servers.required_plugin_jar()
        build = ["mvn", "-B", "-q", *servers.maven_repository(), "-f", "procedures/plugin", "package"]
        return next(self._built("plugin", build).glob("procedures/plugin/target/kplex*.jar"))


FIRST = Release("0.1.0", "938ea03", "drawsvg>=2.4,<3")
SECOND = Release("0.2.0", "ebcb655")


class Installation:
    """A user's folder and local server. Each method takes the environment of the version that is to do the work."""

    def __init__(self, kplex, folder):
        self._kplex, self._folder, self._local = kplex, folder, LocalServer(folder / "home")
        self._env = {"KPLEX_HOME": str(folder / "home")}

    def start(self, env, *options):
        self._kplex("db", "start", *options, cwd=self._folder, env=self._env | env)
        neo = servers.Server(self._local.setup().port, self._local.setup().password, self._local)
        self._login = neo.env
        return neo

    def stop(self, env):
        self._kplex("db", "stop", cwd=self._folder, env=self._env | env)

    def run(self, steps, env=None):
        return transcript.record(steps, self._folder, os.environ | self._env | self._login | (env or {}))

    def imported_by_workers(self):
        return {child.environ().get("PYTHONPATH") for child in self._local.process().children()}


@contextmanager
def installation(kplex, folder):
    try:
        yield Installation(kplex, folder)
    finally:
        if process := LocalServer(folder / "home").process():
            process.kill()
