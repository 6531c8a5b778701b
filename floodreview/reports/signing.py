"""PAdES signatures: the community's, and an engineer's."""

import io
from typing import Any

from cryptography.hazmat.primitives import serialization
from django.utils import timezone
from django.views.decorators.debug import sensitive_variables

from floodreview.jobs.running import RefusedError
from floodreview.records.keyring import WrongSecretError
from floodreview.reports.certificates import check_can_sign
from floodreview.reports.keys import Identity, unlock
from floodreview.reports.models import SigningKey
from hydraulics.core.errors import InputError

_ENGINEERS_FIELD = "Engineer"
# The element of this id in study_report.html, and its size in report.css, in points.
_BOX_ID, _BOX_WIDTH, _BOX_HEIGHT = "signature-box", 216, 40


class SigningError(RefusedError):
    """A report that cannot be signed is not issued."""


def sign(pdf: bytes, key: SigningKey, reason: str) -> bytes:
    """Certify a PDF for a community."""
    try:
        identity = unlock(key)
        check_can_sign(identity.certificates[0], timezone.now())
    except WrongSecretError as error:
        raise SigningError(
            "The community's signing key does not open with this server's secret key, so nothing was issued. "
            "Ask the server's operator to restore that secret key."
        ) from error
    except InputError as error:
        raise SigningError(f"{error} Nothing was issued. The floodplain administrator must install another.") from None
    return _certify(pdf, identity, "Community", reason)


def sign_as_engineer(pdf: bytes, identity: Identity) -> bytes:
    return _certify(pdf, identity, _ENGINEERS_FIELD, "Sealed by the engineer.")


def add_engineers_field(pdf: bytes) -> bytes:
    """An empty signature field beside the seal, which any signing program offers to fill."""
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields

    writer, written = IncrementalPdfFileWriter(io.BytesIO(pdf)), io.BytesIO()
    fields.append_signature_field(writer, fields.SigFieldSpec(_ENGINEERS_FIELD, **_place_of_box(writer)))
    writer.write(written)
    return written.getvalue()


def _place_of_box(writer: Any) -> dict[str, Any]:
    """WeasyPrint records the top left corner of every element that has an id."""
    names = writer.root["/Names"] if "/Names" in writer.root else {}  # noqa: SIM401 (`get` leaves a reference)
    places = list(names["/Dests"]["/Names"]) if "/Dests" in names else []
    if _BOX_ID not in places:
        return {}
    page, _, left, top, _ = list.__iter__(places[places.index(_BOX_ID) + 1])
    pages = [each.idnum for each in list.__iter__(writer.root["/Pages"]["/Kids"])]
    left, top = round(left), round(top)
    return {"on_page": pages.index(page.idnum), "box": (left, top - _BOX_HEIGHT, left + _BOX_WIDTH, top)}


@sensitive_variables()
def _certify(pdf: bytes, identity: Identity, field: str, reason: str) -> bytes:
    """Sign, allowing no change after."""
    from asn1crypto import keys, x509
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers
    from pyhanko.stamp import TextStampStyle
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    der = serialization.Encoding.DER
    private = identity.private_key.private_bytes(der, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    own, *issuers = (x509.Certificate.load(each.public_bytes(der)) for each in identity.certificates)
    signer = signers.SimpleSigner(own, keys.PrivateKeyInfo.load(private), SimpleCertificateStore.from_certs(issuers))
    metadata = signers.PdfSignatureMetadata(
        field_name=field,
        reason=reason,
        md_algorithm="sha256",
        subfilter=fields.SigSeedSubFilter.PADES,
        certify=True,
        docmdp_permissions=fields.MDPPerm.NO_CHANGES,
    )
    stamp = TextStampStyle(stamp_text="Digitally signed\n%(ts)s", border_width=0)
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    return signers.PdfSigner(metadata, signer, stamp_style=stamp).sign_pdf(writer).getvalue()
