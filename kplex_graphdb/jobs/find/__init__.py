"""`find`: the largest groups, with a proof."""
