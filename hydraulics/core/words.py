"""Lists and shares in sentences."""


def some(names: list[str], most: int = 8) -> str:
    """A list of sections short enough to read.

    >>> some(["1", "2", "3"], most=2)
    '1, 2 and 1 more'
    """
    return ", ".join(names[:most]) + f" and {len(names) - most} more" * (len(names) > most)


def percent(share: float) -> str:
    """A share that is neither none nor the whole is never rounded to one of them.

    >>> [percent(share) for share in (1, 0.9991, 0.38, 0.002)]
    ['all', 'over 99%', '38%', 'under 1%']
    """
    return "all" if share >= 1 else "over 99%" if share > 0.99 else f"{share:.0%}" if share >= 0.01 else "under 1%"
