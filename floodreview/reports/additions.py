"""What may be appended to a signed PDF: timestamps, and the certificates and revocation lists that keep it checkable.

pyHanko's own analysis lets new form fields through, and follows every path to every object, which an uploaded file can
make take hours. Here each update, with those additions left out, must give the very document that was signed.
"""

import io
import re
from typing import Any

from floodreview.reports.pdf_objects import Entries, entries, same

# A signature, with its picture, its timestamps and its issuers' revocation lists.
MOST_ADDED_BYTES = 3_000_000
# Each renewal of a timestamp takes two.
MOST_UPDATES = 20
END_OF_UPDATE = re.compile(rb"%%EOF(?:\r\n|\r|\n)?")

# What signing programs write as they add these. None of it is drawn on a page.
_CATALOG_UPKEEP = {"/DSS", "/Extensions", "/Version", "/Metadata"}
_FORM_UPKEEP = {"/SigFlags", "/DA", "/DR"}
_PLAIN_FIELD = {"/Type", "/Subtype", "/FT", "/T", "/TU", "/V", "/F", "/Ff", "/P", "/Rect", "/AP", "/DA", "/MK", "/Lock"}


def only_validation_data(pdf: bytes, signed_length: int) -> bool:
    """Whether all after the signed bytes is timestamps and validation data. A change counts even if it is undone."""
    ends = [match.end() for match in END_OF_UPDATE.finditer(pdf, signed_length)]
    if ends[-1:] != [len(pdf)] or len(ends) > MOST_UPDATES:
        return False
    signed = later = _read(pdf[:signed_length])
    for count, end in enumerate(ends, 1):
        later = _read(pdf[:end])
        if later.total_revisions != signed.total_revisions + count or not _same_document(signed.root, later.root):
            return False
    stamped = len(later.embedded_timestamp_signatures) > len(signed.embedded_timestamp_signatures)
    return stamped or "/DSS" in later.root


def _read(pdf: bytes) -> Any:
    from pyhanko.pdf_utils.reader import PdfFileReader

    return PdfFileReader(io.BytesIO(pdf))


def _same_document(signed: Any, later: Any) -> bool:
    upkeep = {id(root): _CATALOG_UPKEEP for root in (signed, later)}
    upkeep |= {id(root["/AcroForm"]): _FORM_UPKEEP for root in (signed, later) if "/AcroForm" in root}

    def without_additions(node: Any) -> Entries:
        kept = {key: node[key] for key in node.keys() - upkeep.get(id(node), set())}
        for key in ("/Annots", "/Fields"):
            if isinstance(kept.get(key), list) and (others := [n for n in kept.pop(key) if not _is_timestamp(n)]):
                kept[key] = others
        return kept

    return same(signed, later, without_additions)


def _is_timestamp(reference: Any) -> bool:
    """A field that holds a timestamp, and neither shows nor does anything."""
    if not isinstance(node := reference.get_object(), dict) or not node.keys() <= _PLAIN_FIELD:
        return False
    field = entries(node)
    if (field.get("/FT"), field.get("/Subtype", "/Widget")) != ("/Sig", "/Widget"):
        return False
    left, bottom, right, top = (edge.get_object() for edge in field["/Rect"]) if "/Rect" in field else (0, 0, 0, 0)
    value = entries(field.get("/V"))
    is_stamp = (value.get("/Type"), value.get("/SubFilter")) == ("/DocTimeStamp", "/ETSI.RFC3161")
    return is_stamp and (left, bottom) == (right, top)
