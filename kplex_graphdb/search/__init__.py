"""The compiled half of the solver: arrays in, arrays out."""
