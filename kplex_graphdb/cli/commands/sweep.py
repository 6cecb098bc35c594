"""`kplex sweep`."""

from pathlib import Path
from typing import Annotated

from kplex_graphdb.cli.inputs import Source
from kplex_graphdb.cli.options import Json, grouped, output_flag
from kplex_graphdb.cli.outputs import check_report
from kplex_graphdb.cli.terminal import Terminal
from kplex_graphdb.jobs.sweep.question import SweepQuestion

Report = Annotated[Path | None, output_flag("FILE", "Also write an HTML report with a chart, such as sweep.html.")]


@grouped
def command(*, question: SweepQuestion, report: Report = None, json: Json = False, source: Source) -> None:
    """Find the largest k-plex for each k from 1 upward, and suggest a k.

    \b
    Examples:
      kplex sweep friends.csv
      kplex sweep --label Person --rel-type KNOWS --max-k 6 --report sweep.html
    """
    check_report(report, source.file, "html")
    Terminal(json).run(question, source, report=report)
