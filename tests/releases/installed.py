"""The released versions, installed from the repository's history."""

import functools
import io
import os
import subprocess
import sys
import tarfile
from contextlib import contextmanager
from pathlib import Path

import servers
import transcript

from kplex_graphdb.local_server.server import LocalServer


class Release:
    def __init__(self, version, commit, *own_dependencies):
        self._version, self._commit, self._own_dependencies = version, commit, own_dependencies

    @functools.cached_property
    def _source(self):
        archive = subprocess.run(["git", "archive", self._commit], cwd=servers.ROOT, capture_output=True)
        if archive.returncode:
            servers.lacking(f"a clone with the commit {self._commit}: run `git fetch --unshallow`")
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
            tar.extractall(folder := Path(os.environ["KPLEX_HOME"], self._commit), filter="data")
        return folder

    @functools.cached_property
    def env(self):
        """The environment in which Python imports the release."""
        install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", self._source / "site"]
        subprocess.run([*install, self._source, *self._own_dependencies], check=True)
        env = {"PYTHONPATH": str(self._source / "site")}
        step = f"kp.__version__, kp.__file__.startswith({env['PYTHONPATH']!r})"
        assert transcript.record([step], self._source.parent, os.environ | env)[step]["returns"] == [
            self._version,
            True,
        ]
        return env

    @functools.cached_property
    def jar(self):
        if not servers.plugin_jar():
            servers.lacking("Maven and a JDK, to build the plugin")
        plugin = self._source / "procedures/plugin"
        subprocess.run(["mvn", "-B", "-q", *servers.maven_repository(), "package"], cwd=plugin, check=True)
        return next(plugin.glob("target/kplex*.jar"))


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
