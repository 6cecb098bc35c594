"""What all searches share: seeds, subproblems, the stack of branches and the workers."""
