"""Runs the `kplex` command as a user would, and returns what `subprocess.run` returns."""

import gc
import io
import os
import subprocess
import sys

import pytest

from kplex_graphdb.cli import main
from kplex_graphdb.show.terminal import console


def in_a_process(*arguments, status=0, env=None, **options):
    if "input" not in options:
        options["stdin"] = subprocess.DEVNULL
    command = [sys.executable, "-m", "kplex_graphdb", *map(str, arguments)]
    return _checked(
        subprocess.run(
            command, capture_output=True, encoding="utf-8", env=os.environ | (env or {}), timeout=600, **options
        ),
        status,
    )


def by_a_call(*arguments, status=0, env=None, cwd=None, input=""):
    """Saves the second that a process takes to start. Only a PYTHONPATH, which selects another version, needs one."""
    if "PYTHONPATH" in (env or {}):
        return in_a_process(*arguments, status=status, env=env, cwd=cwd, input=input)
    streams = {name: _stream(input * (name == "stdin")) for name in ("stdin", "stdout", "stderr")}
    thresholds = gc.get_threshold()
    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit) as leaving:
        patch.chdir(cwd or ".")
        for name, value in (env or {}).items():
            patch.setenv(name, value)
        for name, value in {"argv": ["kplex", *map(str, arguments)], **streams}.items():
            patch.setattr(sys, name, value)
        for name in ("out", "err"):  # they were set up for pytest's own streams, which may be a terminal
            patch.setattr(getattr(console, name)(), "_width", console._UNWRAPPED_WIDTH)
            patch.setattr(getattr(console, name)(), "_color_system", None)
        main()
    gc.set_threshold(*thresholds)
    written = (streams[name].buffer.getvalue().decode() for name in ("stdout", "stderr"))
    return _checked(subprocess.CompletedProcess(arguments, leaving.value.code or 0, *written), status)


def _stream(text):
    return io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", write_through=True)


def _checked(done, status):
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stderr
    return done
