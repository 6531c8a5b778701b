"""Lists in sentences."""


def some(names: list[str], most: int = 8) -> str:
    """A list of sections short enough to read.

    >>> some(["1", "2", "3"], most=2)
    '1, 2 and 1 more'
    """
    return ", ".join(names[:most]) + f" and {len(names) - most} more" * (len(names) > most)
