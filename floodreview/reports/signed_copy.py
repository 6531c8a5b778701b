"""Checking that a PDF signed elsewhere is the report that we made, with only a signature and its timestamps added.

A signature proves only what the signer's file held. Some programs append to a file and others rewrite it, and either
can change a page on the way, so the two files are compared by what they show and embed, not by their bytes.
"""

import datetime
import io
from collections.abc import Iterator
from typing import Any

from cryptography import x509
from cryptography.hazmat.primitives import serialization

from floodreview.reports.additions import MOST_ADDED_BYTES
from floodreview.reports.certificates import check_can_sign
from floodreview.reports.pdf_objects import entries, same
from floodreview.reports.verification import Verification, check_signature
from hydraulics.core.errors import InputError

_PAGE_LOOKS = ("/Contents", "/Resources", "/MediaBox", "/CropBox", "/Rotate", "/UserUnit", "/Group")
_LINK_LOOKS = ("/Subtype", "/Rect", "/A", "/AP", "/BS", "/Border", "/Contents")
# Each could make a reader show something other than the pages.
_ACTIVE = {"/OCProperties", "/OpenAction", "/AA", "/Collection", "/JavaScript", "/XFA"}
_AGAIN = "Download the report again, and sign it without editing, printing or converting it."


def check(signed: bytes, unsigned: bytes, now: datetime.datetime) -> str:
    """The signer's certificate, as PEM; or `InputError`, saying why the copy is refused."""
    from pyhanko.pdf_utils.reader import PdfFileReader

    if len(signed) > len(unsigned) + MOST_ADDED_BYTES:
        raise InputError(f"This file is much larger than the report. {_AGAIN}")
    found, difference = Verification(), ""
    try:
        theirs = PdfFileReader(io.BytesIO(signed))
        check_signature(theirs, signed, found)
        if found.intact:
            difference = _difference(PdfFileReader(io.BytesIO(unsigned)).root, theirs.root)
            certificate = x509.load_der_x509_certificate(theirs.embedded_regular_signatures[0].signer_cert.dump())
    except Exception:  # A damaged PDF can raise nearly anything.
        raise InputError(f"The file is damaged, or is not a PDF. {_AGAIN}") from None
    if not found.intact:
        raise InputError(f"{found.problems[0]} {_AGAIN}")
    if difference:
        raise InputError(f"This is not the report that was frozen: {difference}. {_AGAIN}")
    check_can_sign(certificate, now)
    return certificate.public_bytes(serialization.Encoding.PEM).decode()


def _difference(ours: Any, theirs: Any) -> str:
    our_pages = list(_pages(ours["/Pages"], {}))
    their_pages = [page for page, _ in zip(_pages(theirs["/Pages"], {}), range(len(our_pages) + 1), strict=False)]
    if len(our_pages) != len(their_pages):
        return "it has another number of pages"
    for number, (our, their) in enumerate(zip(our_pages, their_pages, strict=True), 1):
        our_looks, their_looks = ([page.get(key) for key in _PAGE_LOOKS] for page in (our, their))
        if "/AA" in their or not same(our_looks, their_looks):
            return f"page {number} differs"
        (our_fields, our_links), (their_fields, their_links) = _annotations(our), _annotations(their)
        if not same(our_links, their_links):
            return f"something was added to page {number}"
        for field in their_fields:
            left, bottom, right, top = (float(edge.get_object()) for edge in field["/Rect"])
            in_box = any(same(box["/Rect"], field["/Rect"]) for box in our_fields)
            if {"/A", "/AA"} & field.keys() or not (in_box or left == right or bottom == top):
                return f"page {number} is marked outside the signature box"
    if any(_ACTIVE & entries(holder).keys() for holder in (theirs, *map(entries(theirs).get, ("/Names", "/AcroForm")))):
        return "it has gained scripts or layers"
    return "" if same(_embedded(ours), _embedded(theirs)) else "its attached study differs"


def _pages(node: Any, inherited: dict[str, Any]) -> Iterator[dict[str, Any]]:
    own = inherited | entries(node)
    if ("/Kids" in node) != (node["/Type"] == "/Pages"):
        raise ValueError("Readers would disagree on whether this is a page.")
    if "/Kids" not in node:
        yield {"/CropBox": own["/MediaBox"], "/Rotate": 0} | own
        return
    for kid in node["/Kids"]:
        yield from _pages(kid.get_object(), {key: own[key] for key in _PAGE_LOOKS if key in own})


def _annotations(page: dict[str, Any]) -> tuple[list[dict[str, Any]], list[list[Any]]]:
    """The form fields, and how everything else on top of the page looks."""
    marks = [entries(each.get_object()) for each in page.get("/Annots", ())]
    others = [[mark.get(key) for key in _LINK_LOOKS] for mark in marks if mark["/Subtype"] != "/Widget"]
    return [mark for mark in marks if mark["/Subtype"] == "/Widget"], others


def _embedded(root: Any) -> list[list[Any]]:
    tree = entries(entries(entries(root).get("/Names")).get("/EmbeddedFiles"))
    files = [each.get_object() for each in list(tree.get("/Names", ()))[1::2]]
    streams = [[str(file["/UF"]), *{each.data for each in entries(file["/EF"]).values()}] for file in files]
    return [["/Kids" in tree], *sorted(streams)]
