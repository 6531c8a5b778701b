"""Signing keys: reading a PKCS#12 file, and keeping a community's key encrypted."""

import datetime
from contextlib import suppress
from dataclasses import dataclass

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.conf import settings
from django.utils import timezone
from django.views.decorators.debug import sensitive_variables

from floodreview.accounts.models import User
from floodreview.communities.access import administered
from floodreview.communities.models import Community
from floodreview.records import keyring
from floodreview.reports.certificates import check_can_sign
from floodreview.reports.models import SigningKey
from hydraulics.core.errors import FieldError, InputError

_SELF_MADE = "Self-made FloodReview certificate"
MOST_PKCS12_BYTES = 100_000
_LIFE = datetime.timedelta(days=30 * 365)
# A file sets how long it takes to open. Real ones ask for 2,000 to 600,000 rounds.
_MOST_ROUNDS = 3_000_000


@dataclass(frozen=True, repr=False)
class Identity:
    private_key: rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey
    certificates: list[x509.Certificate]  # the signer's first, then its issuers'


@sensitive_variables()
def read_pkcs12(data: bytes, password: str) -> Identity:
    try:
        if len(data) > MOST_PKCS12_BYTES or _rounds(data) > _MOST_ROUNDS:
            raise ValueError
    except Exception:  # Damaged ASN.1 can raise nearly anything.
        raise FieldError("This is not a PKCS#12 file (.p12 or .pfx) that can be read.", "key") from None
    try:
        private, certificate, issuers = pkcs12.load_key_and_certificates(data, password.encode() or None)
    except (ValueError, TypeError, UnsupportedAlgorithm, x509.InvalidVersion):
        raise FieldError("The password does not open this file, or the file is damaged.", "password") from None
    if certificate is None or not isinstance(private, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
        raise FieldError("The file must hold an RSA or elliptic-curve key, with its certificate.", "key")
    try:
        check_can_sign(certificate, timezone.now())
    except InputError as error:
        raise FieldError(str(error), "key") from None
    return Identity(private, [certificate, *issuers])


def current_key(community: Community) -> SigningKey:
    """The community's newest key. The first is made when it is first needed."""
    return community.signing_keys.last() or _store(community, self_made(community.name))


def install(*, community: Community, actor: User, identity: Identity) -> SigningKey:
    """Sign with this from now on. Earlier keys are kept, since their reports name them."""
    administered(actor, community.slug)
    return _store(community, identity, actor.name)


@sensitive_variables()
def unlock(key: SigningKey) -> Identity:
    """With the secret key of the day on which it was stored."""
    for secret in keyring.secrets():
        with suppress(ValueError):
            private = serialization.load_pem_private_key(key.private_key_pem.encode(), secret.encode())
            assert isinstance(private, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey)
            return Identity(private, x509.load_pem_x509_certificates(key.certificate_pem.encode()))
    raise keyring.WrongSecretError


def self_made(common_name: str) -> Identity:
    private, now = ec.generate_private_key(ec.SECP256R1()), timezone.now()
    name = x509.Name(
        [
            x509.NameAttribute(x509.NameOID.COMMON_NAME, common_name.encode()[:64].decode(errors="ignore")),
            x509.NameAttribute(x509.NameOID.ORGANIZATIONAL_UNIT_NAME, _SELF_MADE),
        ]
    )
    usage = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    certificate = (
        x509.CertificateBuilder(name, name, private.public_key(), x509.random_serial_number())
        .not_valid_before(now - datetime.timedelta(days=1))
        .not_valid_after(now + _LIFE)
        .add_extension(usage, critical=True)
        .sign(private, hashes.SHA256())
    )
    return Identity(private, [certificate])


@sensitive_variables()
def _store(community: Community, identity: Identity, installed_by: str = "") -> SigningKey:
    pem, encryption = serialization.Encoding.PEM, serialization.BestAvailableEncryption(settings.SECRET_KEY.encode())
    return community.signing_keys.create(
        certificate_pem=b"".join(each.public_bytes(pem) for each in identity.certificates).decode(),
        private_key_pem=identity.private_key.private_bytes(pem, serialization.PrivateFormat.PKCS8, encryption).decode(),
        fingerprint=identity.certificates[0].fingerprint(hashes.SHA256()).hex(),
        installed_by=installed_by,
    )


def _rounds(data: bytes) -> int:
    from asn1crypto import pkcs12 as asn1

    file = asn1.Pfx.load(data)
    rounds = [file["mac_data"]["iterations"].native] if file["mac_data"].native else []
    for part in file.authenticated_safe:
        if part["content_type"].native == "encrypted_data":
            rounds.append(part["content"]["encrypted_content_info"]["content_encryption_algorithm"].kdf_iterations)
        else:
            bags = asn1.SafeContents.load(part["content"].native)
            shrouded = [bag["bag_value"] for bag in bags if bag["bag_id"].native == "pkcs8_shrouded_key_bag"]
            rounds += [key["encryption_algorithm"].kdf_iterations for key in shrouded]
    return sum(map(abs, rounds))
