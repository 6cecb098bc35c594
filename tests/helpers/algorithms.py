"""Replaces parts of an algorithm, for example to turn its heuristics off."""

from kplex_graphdb.search import algorithms


def replace_parts(patch, **parts):
    algorithm_for = algorithms.algorithm_for
    patch.setattr(algorithms, "algorithm_for", lambda question: algorithm_for(question)._replace(**parts))


def no_first_group(graph, k, offered):
    return offered[:0]


def without_heuristics(patch):
    replace_parts(patch, first_group=no_first_group, tabu_search=None)
