"""`kplex communities`."""

from kplex_graphdb.cli.inputs import Source
from kplex_graphdb.cli.options import grouped
from kplex_graphdb.cli.terminal import Outputs
from kplex_graphdb.jobs.communities.question import CommunitiesDestination, CommunitiesQuestion


@grouped
def command(
    *, question: CommunitiesQuestion, destination: CommunitiesDestination | None, outputs: Outputs, source: Source
) -> None:
    """Divide a graph into communities, each built around a k-plex (its core).

    Every node with a link is put into exactly one community. The scale is chosen to suit the graph.

    \b
    Examples:
      kplex communities friends.csv --csv
      kplex communities calls.csv --weight minutes --levels --json
      kplex communities --label Person --show name --write social \\
        --write-property community
    """
    outputs.run(question, source, destination)
