"""Write the list of jars, with checksums, that the local server downloads for one Neo4j version.

Usage: `python tools/pin_server.py 2026.08.1`. Needs Maven.
"""

import hashlib
import subprocess
import sys
import tempfile
from pathlib import Path

POM = """<project><modelVersion>4.0.0</modelVersion>
<groupId>pin</groupId><artifactId>pin</artifactId><version>1</version>
<dependencies><dependency>
<groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>{}</version>
</dependency></dependencies></project>"""


def pins(version: str) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pom.xml").write_text(POM.format(version))
        options = ["-DincludeScope=runtime", "-DoutputAbsoluteArtifactFilename=true", "-DoutputFile=list"]
        subprocess.run(["mvn", "-B", "-q", "dependency:list", *options], cwd=folder, check=True)
        listed = [line.split()[0] for line in Path(folder, "list").read_text().splitlines() if ":jar:" in line]
    lines = []
    for entry in listed:
        group, artifact, _, *classifier, number, _, path = entry.split(":")
        digest = hashlib.sha256(Path(path).read_bytes()).hexdigest()
        lines.append(f"{digest} {':'.join([group, artifact, number, *classifier])}\n")
    return lines  # in Maven's order, which is the order of the class path


if __name__ == "__main__":
    target = Path(__file__).parents[1] / "kplex_graphdb/local_server/pins" / f"{sys.argv[1]}.txt"
    target.write_text("".join(pins(sys.argv[1])))
