"""Whether this process is a fork. OpenMP's threads do not survive one, and GraphBLAS would wait for them for ever."""

import os
import sys
from pathlib import Path

_IMPORTED_IN = os.getpid()  # the package imports this module first of all
_FORKED_WITHOUT_EXEC = 0x40  # PF_FORKNOEXEC, among the flags of a Linux process


def is_forked() -> bool:
    """True also if the package was first imported after the fork."""
    return os.getpid() != _IMPORTED_IN or _began_as_fork()


def _began_as_fork() -> bool:
    try:
        return bool(int(Path("/proc/self/stat").read_bytes().rpartition(b")")[2].split()[6]) & _FORKED_WITHOUT_EXEC)
    except (OSError, ValueError, IndexError):  # not Linux
        processes = sys.modules.get("multiprocessing")
        return bool(processes and processes.parent_process() and processes.get_start_method(allow_none=True) == "fork")
