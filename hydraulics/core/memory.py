"""A check solves one reach under several readings, most of it unchanged each time. This spares the repeats."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np

_Given = ParamSpec("_Given")
_Found = TypeVar("_Found")

_kept: ContextVar[dict[Hashable, Any] | None] = ContextVar("kept", default=None)


@contextmanager
def remembering() -> Iterator[None]:
    """Within this, a `remembered` function is computed once for the same arguments. Nothing is kept afterward."""
    token = _kept.set({})
    try:
        yield
    finally:
        _kept.reset(token)


def remembered(function: Callable[_Given, _Found]) -> Callable[_Given, _Found]:
    """For a pure function whose answer nobody changes. Numbers must match exactly, and objects be the same ones."""

    @wraps(function)
    def once(*args: _Given.args, **kwargs: _Given.kwargs) -> _Found:
        if (kept := _kept.get()) is None or kwargs:
            return function(*args, **kwargs)
        if (key := (function, _key(args))) not in kept:
            kept[key] = function(*args, **kwargs), args  # The arguments are held, so that no other takes their ids.
        return kept[key][0]

    return once


def _key(value: object) -> Hashable:
    if isinstance(value, np.ndarray):
        return value.tobytes()
    if isinstance(value, tuple):
        return tuple(map(_key, value))
    return value if isinstance(value, str | int | float) else (id(value),)
