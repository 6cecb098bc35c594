"""`kplex find`."""

from kplex_graphdb.cli.inputs import Source
from kplex_graphdb.cli.options import grouped
from kplex_graphdb.cli.terminal import Outputs
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.jobs.find.question import FindQuestion


@grouped
def command(*, question: FindQuestion, destination: Destination | None, outputs: Outputs, source: Source) -> None:
    """Find the largest k-plex, and prove that none is larger.

    A k-plex is a group in which each member is linked to all but at most k-1 of the others.

    \b
    Examples:
      kplex find --label Person --rel-type KNOWS --show name -k 3 --write core
      kplex find friends.csv -k 2 --time-limit 60 --json
      kplex find ratings.csv --rel-where 'rating >= 5' --mutual -k 2
      kplex find --label Account --via Phone --via Device --key id -k 2 \\
        --top 10 --write rings
      kplex find accounts.csv --key account --via phone --via email -k 2 \\
        --top all --csv
    """
    outputs.run(question, source, destination)
