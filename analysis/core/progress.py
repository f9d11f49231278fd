"""Progress messages, which go to standard error so that standard output holds only results."""

import sys


def say(message: str) -> None:
    """Tell the user what is happening."""
    print(f"{message}\n", end="", file=sys.stderr, flush=True)  # one write: threads share it
