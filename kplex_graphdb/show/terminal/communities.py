"""Communities, as people read them in a terminal."""

from kplex_graphdb.data.partition import Overview
from kplex_graphdb.data.run import Run
from kplex_graphdb.show import communities, evidence
from kplex_graphdb.show.sentences import kept
from kplex_graphdb.show.terminal.console import print_table, say, shown

_MOST_COMMUNITIES = 20


def print_communities(run: Run, overview: Overview) -> None:
    say(communities.headline(run, overview), "bold")
    remarks = [
        communities.meaning(run, overview),
        communities.little_structure(run, overview),
        evidence.skipped(run.via),
    ]
    for line in filter(None, [*remarks, *map(kept, run.tallies)]):
        say(shown(line))
    rows = [
        [
            each.id,
            each.name,
            each.size,
            f"{each.conductance:.2f}",
            len(each.core_sizes),
            max(each.core_sizes, default=0),
        ]
        for each in overview.communities[:_MOST_COMMUNITIES]
    ]
    if rows:
        say()
        print_table(["Id", "Community", "Members", "Conductance", "Cores", "Largest core"], rows)
    if (more := len(overview.communities) - len(rows)) > 0:
        say(f"  ... and {more:,} more; --json lists all.")
