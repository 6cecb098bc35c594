import pytest

import kplex_graphdb as kp
from kplex_graphdb.database.address import Address, find_address

AURA = """# Wait 60 seconds before connecting using these details
NEO4J_URI=neo4j+s://abc.example
NEO4J_USERNAME=abc
NEO4J_PASSWORD=pä$s-${HOME}#1=
NEO4J_DATABASE=abc
AURA_INSTANCENAME=My instance
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_an_env_file_as_people_save_it(tmp_path, encoding, line_end):
    (tmp_path / "aura.txt").write_bytes(AURA.replace("\n", line_end).encode(encoding))
    assert find_address(env_file=tmp_path / "aura.txt") == Address(
        "neo4j+s://abc.example", "abc", "pä$s-${HOME}#1=", "abc"
    )


def test_flags_beat_the_file_which_beats_the_environment(tmp_path, monkeypatch):
    for key, value in {"URI": "bolt://env", "USERNAME": "env", "PASSWORD": "env", "DATABASE": "env"}.items():
        monkeypatch.setenv(f"NEO4J_{key}", value)
    (file := tmp_path / ".env").write_text("export NEO4J_URI='bolt://file'\nNEO4J_USERNAME=file\n")
    assert find_address() == Address("bolt://env", "env", "env", "env")
    assert find_address(user="flag", env_file=file) == Address("bolt://file", "flag", "env", "env")


def test_there_is_no_default_address():
    with pytest.raises(kp.DatabaseError, match="kplex db start"):
        kp.connect()


@pytest.mark.parametrize(
    ("content", "message"), [("X=1\n", "has no NEO4J_URI"), ("X=1\n\nNEO4J_PASSWORD='secret\n", "line 3")]
)
def test_a_broken_env_file(tmp_path, content, message):
    (tmp_path / ".env").write_text(content)
    with pytest.raises(kp.InputError, match=message) as caught:
        find_address(env_file=tmp_path / ".env")
    assert "secret" not in str(caught.value)


@pytest.mark.parametrize(
    "uri", ["localhost:7687", "http://localhost:7474", "bolt://", "bolt://x:y", "bolt://me:secret@x"]
)
def test_a_bad_address(uri):
    with pytest.raises(kp.InputError) as caught:
        kp.connect(uri)
    assert "secret" not in str(caught.value)
