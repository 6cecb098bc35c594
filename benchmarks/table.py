"""Results are printed as tab-separated rows. A line that starts with # is a summary."""


def print_row(*cells: object) -> None:
    """A cell that is None is printed as a dash."""
    print(*("-" if cell is None else cell for cell in cells), sep="\t", flush=True)
