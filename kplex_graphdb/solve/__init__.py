"""One algorithm for each kind of question. Each combines bounds, reductions and searches."""
