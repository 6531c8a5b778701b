"""Which issued report a file is a copy of."""

import hashlib
from itertools import islice
from typing import NamedTuple

from django.core.files import File

from floodreview.reports.additions import END_OF_UPDATE, MOST_ADDED_BYTES, MOST_UPDATES
from floodreview.reports.models import Issued, find_issued
from floodreview.reports.verification import is_intact


class Copy(NamedTuple):
    of: Issued | None
    added_to: bool = False  # with timestamps or validation data


def identify(file: File) -> Copy:
    """A stranger may send anything, so a file is opened as a PDF only if it is an issued report and a little more."""
    digest, start = hashlib.sha256(), max(0, file.size - MOST_ADDED_BYTES)
    file.seek(0)
    while file.tell() < start:
        digest.update(file.read(min(1 << 20, start - file.tell())))
    tail = file.read()

    def issued(end: int) -> Issued | None:
        (so_far := digest.copy()).update(tail[:end])
        return find_issued(sha256=so_far.hexdigest())

    if report := issued(len(tail)):
        return Copy(report)
    # A line ending after the mark may belong to the issued file, or to what was appended.
    marks = islice(END_OF_UPDATE.finditer(tail), 2 * MOST_UPDATES)
    ends = (end for mark in marks for end in range(mark.start() + len(b"%%EOF"), mark.end() + 1))
    if report := next(filter(None, map(issued, ends)), None):
        file.seek(0)
        if is_intact(file.read()):
            return Copy(report, added_to=True)
    return Copy(None)
