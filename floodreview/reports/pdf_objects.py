"""Comparing the objects of two PDFs."""

import math
import zlib
from collections.abc import Callable
from typing import Any

Entries = dict[str, Any]

_ENCODING = {"/Length", "/Filter", "/DL"}


def entries(node: Any) -> Entries:
    """A dictionary's entries, with their references followed."""
    return {key: node[key] for key in node or ()}


def same(ours: Any, theirs: Any, view: Callable[[Any], Entries] = entries) -> bool:
    """Whether two objects, and all that they refer to, mean the same, however each is numbered, compressed or rounded.

    `view` gives the entries of a dictionary that count.
    """
    from pyhanko.pdf_utils import generic

    waiting = [(ours, theirs)]
    seen: dict[tuple[int, int], Any] = {}
    while waiting:
        our, their = (each.get_object() if isinstance(each, generic.PdfObject) else each for each in waiting.pop())
        if (id(our), id(their)) in seen:  # Resources refer back to themselves.
            continue
        seen[id(our), id(their)] = our, their  # held, so that neither id is used again
        if isinstance(our, list) and isinstance(their, list) and len(our) == len(their):
            waiting += zip(our, their, strict=True)
        elif isinstance(our, dict) and isinstance(their, dict):
            our_entries, their_entries = view(our), view(their)
            keys = our_entries.keys() - _ENCODING
            if keys != their_entries.keys() - _ENCODING or not _same_stream(our, their):
                return False
            waiting += [(our_entries[key], their_entries[key]) for key in keys]
        elif not _same_value(our, their):
            return False
    return True


def _same_value(ours: Any, theirs: Any) -> bool:
    from pyhanko.pdf_utils.generic import FloatObject

    if {type(ours), type(theirs)} & {FloatObject} and all(isinstance(n, int | FloatObject) for n in (ours, theirs)):
        return math.isclose(float(ours), float(theirs), rel_tol=1e-4, abs_tol=1e-5)
    return bool(ours == theirs)


def _same_stream(ours: Any, theirs: Any) -> bool:
    from pyhanko.pdf_utils.generic import StreamObject

    if not all(streams := [isinstance(each, StreamObject) for each in (ours, theirs)]):
        return not any(streams)
    if (ours.get("/Filter"), ours.encoded_data) == (theirs.get("/Filter"), theirs.encoded_data):
        return True
    if "/DecodeParms" not in ours:
        return bool(ours.data == theirs.data)
    pixels = zlib.decompress(ours.encoded_data)  # pyHanko cannot decode a color image
    inflated = zlib.decompressobj().decompress(theirs.encoded_data, len(pixels) + 1)
    return ours.get("/Filter") == theirs.get("/Filter") and inflated == pixels
