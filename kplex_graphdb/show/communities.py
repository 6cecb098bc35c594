"""The sentences about communities that both the terminal and the report use."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from kplex_graphdb.data.partition import Overview
    from kplex_graphdb.data.run import Run


def headline(run: "Run", overview: "Overview") -> str:
    number, question = len(overview.communities), run.question
    if not number:
        return f"No community was found, because no core of {question.min_size} members or more was found."
    assigned = run.totals.covered
    share = "all" if assigned == run.node_count else f"{assigned:,} of the"
    return f"{number:,} communit{'y holds' if number == 1 else 'ies hold'} {share} {run.node_count:,} nodes."


def meaning(run: "Run", overview: "Overview") -> str:
    if not overview.communities:
        return "A core is a tight group, such as a triangle. Try a lower --min-size."
    text = (
        f"Each community is connected and has at least one core: a verified {run.question.k}-plex. "
        f"The cores are not proved the largest. The modularity is {overview.modularity:.3f}."
    )
    text += " Nodes without a community have no path to any core." * (overview.assigned < 1)
    return text + " The time limit cut the search for cores short." * (not run.complete)


def little_structure(run: "Run", overview: "Overview") -> str:
    """A warning if the communities are about as weak as a random graph's, or else an empty string."""
    if not overview.little_structure:
        return ""
    where = "here" if run.question.resolution == 1 else "at this --resolution"
    return (
        f"There is little structure {where}: a random graph with the same degrees divides about as well, "
        "so these communities may mean nothing."
    )
