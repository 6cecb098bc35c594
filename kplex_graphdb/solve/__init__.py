"""The algorithm for each kind of question, which puts bounds, reductions and searches together."""
