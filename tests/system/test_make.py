"""How `make` chooses a Python and keeps its environment, with stand-ins as the only interpreters on the PATH."""

import os
import shutil
import subprocess
import sys

import pytest
from servers import ROOT

STAND_IN = """
import os, shutil, sys
from pathlib import Path

me, version, whole, *arguments = sys.argv[1:]
if arguments[0] == "-c":
    sys.version_info = tuple(map(int, version.split(".")))
    if whole == "False":
        sys.modules["ensurepip"] = None
    exec(arguments[1])
elif arguments[1] == "venv":
    venv = Path(arguments[-1])
    if "--clear" in arguments:
        shutil.rmtree(venv)
    (venv / "bin").mkdir(parents=True, exist_ok=True)
    (venv / "pyvenv.cfg").touch()
    (venv / "bin/python").symlink_to(me)
    (venv / "bin/pip").write_text(f"#!{venv}/bin/python")
elif "OFFLINE" in os.environ:
    sys.exit(1)
else:
    print("pip ran on", version, "for", arguments[-1])
"""


class Machine:
    def __init__(self, root):
        self.root, self.clone = root, root / "a clone"
        for folder in (root / "first", root / "bin", self.clone / "tools"):
            folder.mkdir(parents=True)
        for name in ("Makefile", "pyproject.toml", "tools/venv.sh"):
            shutil.copyfile(ROOT / name, self.clone / name)
        for tool in ("make", "sh", "sed", "tr", "sort", "grep", "cat"):
            (root / "bin" / tool).symlink_to(shutil.which(tool))
        (root / "stand_in.py").write_text(STAND_IN)

    def add(self, name, version, whole=True, folder="bin"):
        (path := self.root / folder / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f'#!/bin/sh\nexec "{sys.executable}" -S "{self.root}/stand_in.py" "$0" {version} {whole} "$@"')
        path.chmod(0o755)
        return path

    def make(self, *arguments, works=True, target="install", **env):
        env |= {"PATH": os.pathsep.join(map(str, [self.clone / ".venv/bin", self.root / "first", self.root / "bin"]))}
        command = ["make", target, *arguments]
        done = subprocess.run(
            command, cwd=self.clone, env=env | {"HOME": str(self.root)}, capture_output=True, text=True
        )
        assert (done.returncode == 0) == works, done.stdout + done.stderr
        return done.stdout if works else done.stderr


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


@pytest.mark.parametrize(
    ("pythons", "chosen"),
    [
        ({"python3": "3.11", "python3.13": "3.13"}, "3.11"),
        ({"python3": "3.14", "python3.14": "3.14", "python3.13": "3.13", "python3.12": "3.12"}, "3.13"),
        ({"python3": "3.10", "python3.11": "3.11"}, "3.11"),
        ({"python": "3.12"}, "3.12"),
    ],
)
def test_a_fitting_python_is_chosen(machine, pythons, chosen):
    for name, version in pythons.items():
        machine.add(name, version)
    assert f"pip ran on {chosen}" in machine.make()
    assert machine.make() == ""


def test_a_shim_hides_nothing(machine):
    machine.add("python3.12", "3.12", folder="first").write_text("#!/bin/sh\nexit 127")
    machine.add("python3", "3.11", folder=".pyenv/versions/3.11.9/bin")
    assert "pip ran on 3.11" in machine.make()
    machine.add("python3.12", "3.12")
    assert "pip ran on 3.12" in machine.make("VENV=other")


@pytest.mark.parametrize("version", [None, "2.7", "3.10", "3.14"])
def test_without_one_make_says_what_is_needed(machine, version):
    if version:
        machine.add("python3", version)
    assert "Python 3.11 to 3.13 is needed" in machine.make(works=False)
    assert not (machine.clone / ".venv").exists()


def test_a_named_python_wins(machine):
    for name, version in {"python3": "3.11", "mine": "3.12", "new": "3.14"}.items():
        machine.add(name, version)
    assert "pip ran on 3.11" in machine.make()
    assert "pip ran on 3.12" in machine.make("PYTHON=mine")
    assert machine.make(PYTHON="mine") == machine.make() == ""
    for wrong in ("new", "missing"):
        assert f"PYTHON={wrong} is not one" in machine.make(f"PYTHON={wrong}", works=False)
    assert machine.make() == ""


def test_debian_without_its_venv_package(machine):
    machine.add("python3", "3.11", whole=False)
    assert "apt install python3-venv" in machine.make(works=False)
    machine.add("python3.12", "3.12")
    assert "pip ran on 3.12" in machine.make()


def test_a_stale_environment_is_made_again(machine):
    old = machine.add("python3", "3.11")
    machine.add("python3.12", "3.12")
    machine.make()
    machine.add("python3", "3.14")  # the system was upgraded
    assert "pip ran on 3.12" in machine.make()
    (machine.clone / ".venv/bin/pip").unlink()
    assert "Making" in machine.make()
    machine.clone = machine.clone.rename(machine.root / "moved")
    assert "Making" in machine.make()
    old.with_name("python3.12").unlink()
    machine.add("python3.13", "3.13")
    assert "pip ran on 3.13" in machine.make()


def test_an_install_is_repeated_when_it_failed_or_is_out_of_date(machine):
    machine.add("python3", "3.11")
    assert "The install failed" in machine.make(works=False, OFFLINE="1")
    assert "pip ran" in machine.make()
    with (machine.clone / "pyproject.toml").open("a") as project:
        project.write("# changed\n")
    assert "pip ran" in (output := machine.make())
    assert "Making" not in output


def test_the_demo_needs_no_development_tools(machine):
    machine.add("python3", "3.11")
    (machine.root / "bin/kplex").symlink_to(shutil.which("true"))
    stand_in = f"BIN={machine.root / 'bin'}"
    assert "for .\n" in machine.make(stand_in, target="demo")
    assert "for .[dev]\n" in machine.make()
    assert "pip ran" not in machine.make(stand_in, target="demo") + machine.make()
