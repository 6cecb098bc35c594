"""A user with no privileges, whose home folder is read-only, closed or missing.

Root plays that user without its power over permissions, and so keeps its way to the interpreter.
"""

import json
import os
import shutil
import socket
import subprocess
import sys

import pytest
import samples
import servers
from servers import ROOT

from kplex_graphdb.local_server import jars
from kplex_graphdb.local_server.server import LocalServer
from kplex_graphdb.local_server.setup import DEFAULT_VERSION
from kplex_graphdb.support import folders

POWERS = "-dac_override,-dac_read_search,-fowner"
NO_ACCOUNT = "import pwd; pwd.getpwuid = {}.__getitem__; "
MAIN = "from kplex_graphdb.cli import main; main()"


class User:
    def __init__(self, root, kind):
        self.home, self.read_only, self.writable = root / "home", root / "read-only", root / "writable"
        self.home.mkdir(mode=0 if kind == "closed" else 0o555)
        self.writable.mkdir()
        self.read_only.mkdir()
        (self.read_only / "graph.txt").write_text("a b\nb c\nc a\nc d\n")
        self.read_only.chmod(0o555)
        self.code = NO_ACCOUNT + MAIN if kind == "missing" else MAIN
        ambient = ("HOME", "XDG_", "KPLEX_HOME", "KPLEX_CACHE", "MAKE")
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(ambient)}
        self.env |= {} if kind == "missing" else {"HOME": str(self.home)}

    def run(self, *command, status=0, cwd=None, **env):
        if os.geteuid() == 0:
            setpriv = shutil.which("setpriv") or servers.lacking("setpriv, when it is run as root")
            command = (setpriv, f"--bounding-set={POWERS}", f"--inh-caps={POWERS}", *command)
        env = self.env | {name: str(value) for name, value in env.items()}
        done = subprocess.run(
            command, cwd=cwd or self.read_only, env=env, stdin=subprocess.DEVNULL, capture_output=True, text=True
        )
        assert done.returncode == status and "Traceback" not in done.stderr, done.stderr
        return done.stderr if status else done.stdout

    def kplex(self, *arguments, **options):
        return self.run(sys.executable, "-c", self.code, *arguments, **options)


@pytest.fixture(params=["read-only", "closed", "missing"])
def user(request, tmp_path):
    yield (user := User(tmp_path, request.param))
    user.home.chmod(0o700)


def test_the_local_server_names_the_folder_and_the_cure(user):
    for command in (("db", "start"), ("demo",)):
        assert "Set KPLEX_HOME to" in (message := user.kplex(*command, status=1))
        assert (str(user.home) if "HOME" in user.env else "no home folder") in message
    assert "Set KPLEX_CACHE to" in (message := user.kplex("db", "start", status=1, KPLEX_HOME=user.writable))
    assert (str(user.home) if "HOME" in user.env else "no home folder") in message


def test_status_and_stop_need_no_writing(tmp_path):
    user = User(tmp_path, "read-only")
    assert "not running" in user.kplex("db", "status")
    assert "not running" in user.kplex("db", "stop")


def test_a_cache_that_became_read_only_is_no_network_fault(tmp_path):
    user = User(tmp_path, "read-only")
    (folder := user.writable / "neo4j" / DEFAULT_VERSION).mkdir(parents=True)
    (folder / ".lock").touch()
    folder.chmod(0o555)
    message = user.kplex("db", "start", status=1, KPLEX_HOME=tmp_path / "server", KPLEX_CACHE=user.writable)
    assert f"cannot use {user.writable} (Permission denied). Set KPLEX_CACHE" in message


def test_an_address_without_a_password_is_still_tried(user):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        uri = f"bolt://127.0.0.1:{closed.getsockname()[1]}"
        assert f"No answer from Neo4j at {uri}" in user.kplex("find", "--uri", uri, "-k", "1", status=1)


def test_another_server_needs_no_home(user, neo):
    neo.add(samples.clique("abc"))
    found = user.kplex("find", "--uri", neo.uri, "-k", "1", "--json", KPLEX_CACHE=folders.cache(), **neo.env)
    assert json.loads(found)["size"] == 3


def test_make_keeps_in_the_clone_what_the_home_cannot_hold(user):
    show = ("make", "-s", "-f", ROOT / "Makefile", "-f", user.writable / "show.mk", "show")
    (user.writable / "show.mk").write_text("show:\n\t@echo $$KPLEX_HOME $$KPLEX_CACHE\n")
    build = user.writable.resolve() / "build"
    assert user.run(*show, cwd=user.writable) == f"{build}/kplex-home {build}/kplex-cache\n"
    assert user.run(*show, cwd=user.writable, KPLEX_HOME="mine") == f"mine {build}/kplex-cache\n"
    assert user.run(*show, cwd=user.writable, HOME=user.writable) == "\n"


@pytest.mark.slow
def test_a_search_needs_no_place_to_write(user):
    report = user.writable / "report.html"
    assert "has 3 members" in user.kplex("find", "graph.txt", "-k", "1", "--report", report)
    assert "has 3 members" in report.read_text()
    assert "Cannot write here.html" in user.kplex("find", "graph.txt", "-k", "1", "--report", "here.html", status=2)


@pytest.mark.slow
@pytest.mark.neo4j
def test_the_demo_from_a_read_only_wheel_with_read_only_jars(tmp_path):
    user, installed, cache = User(tmp_path, "missing"), tmp_path / "installed", tmp_path / "cache"
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", installed, ROOT], check=True)
    (folder := cache / "neo4j" / DEFAULT_VERSION).mkdir(parents=True)
    for jar in jars.class_path(DEFAULT_VERSION):
        (folder / jar.name).symlink_to(jar)
    (cache / "kernels").symlink_to(folders.cache() / "kernels")
    subprocess.run(["chmod", "-R", "a-w", installed, cache], check=True)
    places = {"PYTHONPATH": installed, "KPLEX_HOME": user.writable, "KPLEX_CACHE": cache}
    try:
        assert (user.writable / "kplex-demo.html").as_uri() in user.kplex("demo", **places)
        assert "is running" in user.kplex("db", "status", **places)
        assert "has stopped" in user.kplex("db", "stop", **places)
    finally:
        if process := LocalServer(user.writable).process():
            process.kill()
