"""An engineer's own tools: a certificate from an authority, a seal, and a signing program that is not ours."""

import datetime
import io
from functools import cache

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from PIL import Image, ImageDraw
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko.sign.timestamps import DummyTimeStamper
from pyhanko.sign.validation import DocumentSecurityStore

PASSWORD = "open sesame"


def key_file(name="Engineer", days=365, usage=None):
    """An RSA key whose certificate allows signing but does not claim non-repudiation, as many do not."""
    authority, key = ec.generate_private_key(ec.SECP256R1()), rsa.generate_private_key(65537, 2048)
    now = datetime.datetime.now(datetime.UTC)

    def certify(subject, public_key, extension):
        issuer, subject = (x509.Name.from_rfc4514_string(f"CN={each}") for each in ("Test Authority", subject))
        builder = x509.CertificateBuilder(issuer, subject, public_key, x509.random_serial_number())
        builder = builder.not_valid_before(now - datetime.timedelta(days=30))
        builder = builder.not_valid_after(now + datetime.timedelta(days=days))
        return builder.add_extension(extension, critical=True).sign(authority, hashes.SHA256())

    own = certify(name, key.public_key(), usage or x509.KeyUsage(True, *[False] * 8))
    root = certify("Test Authority", authority.public_key(), x509.BasicConstraints(True, None))
    encryption = serialization.BestAvailableEncryption(PASSWORD.encode())
    return pkcs12.serialize_key_and_certificates(None, key, own, [root], encryption)


def seal_png():
    image, written = Image.new("RGBA", (300, 300)), io.BytesIO()
    pen = ImageDraw.Draw(image)
    pen.ellipse((4, 4, 295, 295), outline="navy", width=6)
    pen.text((150, 150), "TEST SEAL", fill="navy", anchor="mm", font_size=40)
    image.save(written, "PNG")
    return written.getvalue()


def sign_elsewhere(pdf, key, *, edit=None, field="Engineer", box=None, timestamper=None):
    """`edit` changes the file in the same update as the signature."""
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    if edit:
        edit(writer)
    signer = signers.SimpleSigner.load_pkcs12_data(key, other_certs=[], passphrase=PASSWORD.encode())
    new_field = fields.SigFieldSpec(field, box=box) if box else None
    return signers.sign_pdf(
        writer, signers.PdfSignatureMetadata(field_name=field), signer, timestamper, new_field
    ).getvalue()


@cache
def clock():
    """A timestamp authority that nobody knows."""
    made = key_file("Test Clock", usage=x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING]))
    signer = signers.SimpleSigner.load_pkcs12_data(made, other_certs=[], passphrase=PASSWORD.encode())
    return DummyTimeStamper(signer.signing_cert, signer.signing_key, signer.cert_registry)


def appended(pdf, edit):
    writer, written = IncrementalPdfFileWriter(io.BytesIO(pdf)), io.BytesIO()
    edit(writer)
    writer.write(written)
    return written.getvalue()


def timestamped(pdf, edit=lambda writer: None, field=None):
    """With a timestamp of the whole document. `edit` changes the file in the same update."""
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    edit(writer)
    return signers.PdfTimeStamper(clock(), field).timestamp_pdf(writer, "sha256").getvalue()


def with_validation_data(pdf, edit=lambda writer: None):
    def add(writer):
        edit(writer)
        DocumentSecurityStore.supply_dss_in_writer(writer, None, certs=[clock().tsa_cert, *clock().certs_to_embed])

    return appended(pdf, add)
