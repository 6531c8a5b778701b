"""Checking a signed report by itself: no server, database or Django."""

import hashlib
import io
import logging
import math
import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from floodreview.reports.additions import MOST_UPDATES, only_validation_data
from floodreview.reports.letter_facts import LETTER_FILE, LetterFacts
from floodreview.studies.findings import Difference, assess_frozen, differences
from hydraulics.core.errors import InputError
from hydraulics.core.units import hundredths
from hydraulics.criteria.assessment import Assessment, assess
from hydraulics.formats.study_file import read_study
from hydraulics.study.analysis import as_recomputed
from hydraulics.study.document import Study
from hydraulics.study.results import Results

STUDY_FILE, FACTS_FILE, ASSESSMENT_FILE = "study.json", "facts.json", "assessment.json"

# Half of the last digit that a report prints.
_SAME_WITHIN = 0.005
_ANSWERS = {"q_cfs", "wse_ft", "eg_ft"}

# Our results say what is wrong; pyHanko would also log it, with a traceback.
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).setLevel(logging.CRITICAL)


@dataclass(frozen=True)
class Timestamp:
    """As the file states it. Nothing here asks whether to trust its authority."""

    at: str
    authority: str

    def __str__(self) -> str:
        return f"{self.at}, by {self.authority} (authority not confirmed)"


@dataclass
class Verification:
    """Integrity is `signature_matches`, coverage is `appended`, and trust is `signer_confirmed`."""

    intact: bool = False  # integrity and coverage together
    signer: str = ""
    fingerprint: str = ""
    self_made: bool = False
    signer_confirmed: bool | None = None  # None if no certificate was given to trust
    recomputes: bool | None = None  # None if the file is not intact, so that its study cannot be relied on
    problems: list[str] = field(default_factory=list)
    changed_findings: list[Difference] = field(default_factory=list)  # no fault in the report: the checks have moved on
    signature_matches: bool = False
    appended: Literal["nothing", "validation-data", "changes"] | None = None  # None if no signature matches
    timestamps: list[Timestamp] = field(default_factory=list)


class Recomputed(NamedTuple):
    problem: str  # what differs between the report's numbers and today's, or nothing
    changed_findings: list[Difference]


def verify(pdf: bytes, trusted_certificate: bytes | None = None) -> Verification:
    """Whether a PDF is as it was signed, who signed it, and whether its embedded study still gives its numbers."""
    from pyhanko.pdf_utils.reader import PdfFileReader

    trusted = _fingerprint_of(trusted_certificate) if trusted_certificate is not None else None
    found = Verification()
    try:
        reader = PdfFileReader(io.BytesIO(pdf))
        check_signature(reader, pdf, found)
        attachments = _attachments(reader) if found.intact else {}
    except Exception:  # A damaged PDF can raise nearly anything.
        found.intact = False
        found.problems.append("The file is damaged, or is not a PDF.")
    if trusted:
        found.signer_confirmed = found.intact and trusted == found.fingerprint
        if found.intact and not found.signer_confirmed:
            found.problems.append("It was not signed with the certificate that you gave.")
    if found.intact:
        problem, found.changed_findings = recompute(attachments)
        found.recomputes = not problem
        found.problems += filter(None, [problem])
    return found


def check_signature(reader: Any, pdf: bytes, found: Verification) -> None:
    """Integrity and coverage. pyHanko's `bottom_line` would mix in whether it knows the signer and each timestamp."""
    from pyhanko.sign.validation import validate_pdf_signature, validate_pdf_timestamp
    from pyhanko_certvalidator import ValidationContext

    signatures = reader.embedded_regular_signatures
    if len(signatures) != 1:
        found.problems.append("It has more than one signature." if signatures else "It is not signed.")
        return
    signature, certificate = signatures[0], signatures[0].signer_cert
    found.signer = _name_on(certificate)
    found.fingerprint = hashlib.sha256(certificate.dump()).hexdigest()
    found.self_made = certificate.subject == certificate.issuer
    nobody = ValidationContext(trust_roots=[], allow_fetching=False)
    status = validate_pdf_signature(signature, nobody, skip_diff=True)
    found.signature_matches = _matches(status) and _covers_its_revision(signature, pdf)
    if not found.signature_matches:
        found.problems.append("It has been changed since it was signed.")
        return
    signed_length = signature.byte_range[2] + signature.byte_range[3]
    if signed_length == len(pdf):
        found.appended = "nothing"
    elif len(reader.embedded_signatures) <= MOST_UPDATES and only_validation_data(pdf, signed_length):
        found.appended = "validation-data"
    else:
        found.appended = "changes"
        found.problems.append("It has been changed since it was signed, by more than timestamps and validation data.")
        return
    stamps = [each for each in (status.content_timestamp_validity, status.timestamp_validity) if each]
    stamps += [validate_pdf_timestamp(each, nobody, skip_diff=True) for each in reader.embedded_timestamp_signatures]
    found.timestamps = [
        Timestamp(each.timestamp.isoformat(timespec="seconds"), _name_on(each.signing_cert))
        for each in filter(_matches, stamps)
    ]
    found.intact = len(found.timestamps) == len(stamps)
    if not found.intact:
        found.problems.append("One of its timestamps is damaged, or was made for another file.")


def is_intact(pdf: bytes) -> bool:
    from pyhanko.pdf_utils.reader import PdfFileReader

    found = Verification()
    with suppress(Exception):  # A damaged PDF can raise nearly anything.
        check_signature(PdfFileReader(io.BytesIO(pdf)), pdf, found)
    return found.intact


def _matches(status: Any) -> bool:
    """pyHanko's `intact` is of the digest, and its `valid` of the signature on that digest."""
    return bool(status.intact and status.valid)


def _name_on(certificate: Any) -> str:
    return str(certificate.subject.native.get("common_name", certificate.subject.human_friendly))


def _covers_its_revision(signature: Any, pdf: bytes) -> bool:
    """A signature cannot cover the gap that it sits in, so see that the rest of the gap is still blank."""
    from asn1crypto.cms import ContentInfo
    from pyhanko.sign.validation import SignatureCoverageLevel

    if signature.coverage < SignatureCoverageLevel.ENTIRE_REVISION:
        return False
    _, start, end, _ = signature.sig_object["/ByteRange"]
    digits = ContentInfo.load(signature.pkcs7_content).dump().hex()
    return any(re.fullmatch(f"<{case}0*>".encode(), pdf[start:end]) for case in (digits.upper(), digits))


def _attachments(reader: Any) -> dict[str, bytes]:
    try:
        names = reader.root["/Names"]["/EmbeddedFiles"]["/Names"]
    except KeyError:
        return {}
    files = [names[index].get_object() for index in range(1, len(names), 2)]
    wanted = (STUDY_FILE, ASSESSMENT_FILE, LETTER_FILE)
    return {str(file["/UF"]): file["/EF"]["/F"].data for file in files if file["/UF"] in wanted}


def recompute(attachments: dict[str, bytes]) -> Recomputed:
    """With the facts that the report used, and not today's."""
    if LETTER_FILE in attachments:
        return Recomputed(_letters_problem(attachments[LETTER_FILE]), [])
    try:
        printed = Assessment.model_validate_json(attachments[ASSESSMENT_FILE])
        study, engine = read_study(attachments[STUDY_FILE]), printed.results.engine_version
        as_computed = _as_0_1_0_computed(study) if engine == "0.1.0" else study
        now = assess(as_computed, facts=printed.facts)
    except (KeyError, ValueError):
        return Recomputed("It holds no study that this version can recompute.", [])
    # A report from before the modeler's results could govern printed our own.
    again = now.results if "modelers_results" in printed.results.model_fields_set else as_recomputed(study, now.results)
    figures = printed.results.model_dump(exclude_unset=True)
    if engine != again.engine_version and study.is_backwater:
        figures = _without_working(figures)
    place = _first_difference(figures, again.model_dump(), "results")
    versions = f"made by engine {engine}, recomputed by {now.results.engine_version}"
    problem = (
        f"Its study now gives another answer for {place} ({versions}).{_moved(printed.results, again)}" if place else ""
    )
    if as_computed != study:
        now = assess_frozen(study, printed)
    return Recomputed(problem, differences(printed, now))


def _letters_problem(facts: bytes) -> str:
    try:
        is_same = LetterFacts.model_validate_json(facts).recomputes()
    except (KeyError, ValueError):
        return "It holds no facts that this version can recompute."
    return "" if is_same else "Its facts now give another required height."


def _moved(printed: Results, now: Results) -> str:
    """How much a correction to the engine matters to this report."""
    pairs = zip(printed.sections, now.sections, strict=False)
    flows = [(old, new) for a, b in pairs for old, new in ((a.existing, b.existing), (a.proposed, b.proposed))]
    moves_ft = [new.flood_wse_ft - old.flood_wse_ft for old, new in flows if old and new]
    if not moves_ft:
        return ""
    if not (most_ft := hundredths(max(moves_ft, key=abs))):
        return " The base flood is the same to 0.01 ft at every section."
    return f" Where the base flood moves most, it is now {abs(most_ft)} ft {'higher' if most_ft > 0 else 'lower'}."


def _as_0_1_0_computed(study: Study) -> Study:
    """That version took a building on piers as no obstruction, whatever walls stood between them."""
    data = study.to_data()
    for building in data["buildings"]:
        if building["on_piers"]:
            for name in [name for name in building if name.startswith(("enclosure", "opening"))]:
                del building[name]
    return Study.parse(data)


def _without_working(figures: Any) -> Any:
    """A later engine searches a profile in another way, so of each section's flow only the answers are compared."""
    if isinstance(figures, dict):
        is_flow = figures.keys() & {"conveyance", "headwater_eg_ft"}
        return {name: _without_working(each) for name, each in figures.items() if name in _ANSWERS or not is_flow}
    return tuple(map(_without_working, figures)) if isinstance(figures, tuple) else figures


def _first_difference(printed: Any, now: Any, place: str) -> str:
    """Compares numbers only: a later version may word things differently, or add figures."""
    if isinstance(printed, float):
        same = isinstance(now, float) and math.isclose(printed, now, rel_tol=1e-7, abs_tol=_SAME_WITHIN)
        # Conveyance and the like swing widely within the solvers' tolerance.
        loose = not place.endswith("_ft") and isinstance(now, float) and math.isclose(printed, now, rel_tol=1e-3)
        return "" if same or loose else place
    if isinstance(printed, dict | tuple):
        items = printed.items() if isinstance(printed, dict) else enumerate(printed)
        others = now if isinstance(now, dict) else dict(enumerate(now or ()))
        return next(filter(None, (_first_difference(v, others.get(k), f"{place}.{k}") for k, v in items)), "")
    return ""


def _fingerprint_of(certificate: bytes) -> str:
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes

    load = x509.load_pem_x509_certificate if b"-----BEGIN" in certificate else x509.load_der_x509_certificate
    try:
        return load(certificate).fingerprint(hashes.SHA256()).hex()
    except ValueError:
        raise InputError("The certificate to trust is not a PEM or DER certificate.") from None
