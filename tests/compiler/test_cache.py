import re
from pathlib import Path

import kplex_graphdb
from kplex_graphdb.compiler.cache import KERNEL_SOURCES, code_of


def test_the_cache_is_keyed_on_every_file_with_compiled_code():
    """An edit to a file that is not in the key would leave stale machine code in use."""
    package = Path(kplex_graphdb.__file__).parent
    keyed = {path for pattern in KERNEL_SOURCES for path in package.glob(pattern)}
    compiled = {
        path for path in package.rglob("*.py") if re.search(r"compiler\.(jit|vector)|import numba", path.read_text())
    }
    assert len(compiled) > 30
    assert compiled <= keyed


def test_only_an_edit_to_the_code_changes_the_key():
    plain = code_of(b"LIMIT = 2\ndef rule(k):\n    return k < LIMIT\n")
    assert (
        code_of(b'"""Rules."""\nLIMIT = 2  # why\n\n\ndef rule(k):\n    """Why."""\n    return (k < LIMIT)\n') == plain
    )
    for edited in (
        b"LIMIT = 3\ndef rule(k):\n    return k < LIMIT\n",
        b"LIMIT = 2\ndef rule(k):\n    return k <= LIMIT\n",
    ):
        assert code_of(edited) != plain
