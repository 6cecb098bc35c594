"""Detects a forked process. OpenMP's threads do not survive a fork, and GraphBLAS would hang waiting for them."""

import os
import sys
from pathlib import Path

_IMPORTED_IN = os.getpid()  # the package's __init__ imports this module, so this is set at the first import
_FORKED_WITHOUT_EXEC = 0x40  # PF_FORKNOEXEC, among the flags of a Linux process


def is_forked() -> bool:
    """Whether this process is a fork, even if the package was first imported after the fork."""
    return os.getpid() != _IMPORTED_IN or _began_as_fork()


def _began_as_fork() -> bool:
    try:
        return bool(int(Path("/proc/self/stat").read_bytes().rpartition(b")")[2].split()[6]) & _FORKED_WITHOUT_EXEC)
    except (OSError, ValueError, IndexError):  # not Linux
        processes = sys.modules.get("multiprocessing")
        return bool(processes and processes.parent_process() and processes.get_start_method(allow_none=True) == "fork")
