"""How many random cases a test tries. `--quick` lowers it."""

divisor = 1


def rounds(number):
    return range(max(number // divisor, min(number, 8)))
