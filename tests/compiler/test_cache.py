import re
from pathlib import Path

import kplex_graphdb
from kplex_graphdb.compiler.cache import KERNEL_SOURCES


def test_the_cache_is_keyed_on_every_file_with_compiled_code():
    """An edit to a file that is not in the key would leave stale machine code in use."""
    package = Path(kplex_graphdb.__file__).parent
    keyed = {path for pattern in KERNEL_SOURCES for path in package.glob(pattern)}
    compiled = {
        path for path in package.rglob("*.py") if re.search(r"compiler\.(jit|vector)|import numba", path.read_text())
    }
    assert len(compiled) > 30
    assert compiled <= keyed
