"""Whether the signature on a study is the one that the study needs, and says that it has."""

from collections.abc import Iterator

from hydraulics.criteria.findings import Criterion, Finding
from hydraulics.study.document import Study
from hydraulics.study.facts import Seal

SEAL = "seal"


def check_seal(study: Study, seal: Seal | None) -> Iterator[Finding]:
    level, stated = study.flood.level or 0, study.site.paperwork.certified_by
    if seal is None or (level < 2 and stated in (None, "nobody")):
        return
    criterion = Criterion(SEAL, "Seal and signature", study.provisions_in_force["survey_certified"].citation)
    signer = ", ".join(filter(None, (seal.name, seal.license))) or "its signer"
    if seal.sealed:
        yield criterion.meets(f"The study is sealed by {signer}. FloodReview does not look the license up.")
    elif level < 2 and stated == "surveyor" and seal.license:  # A surveyor signs by attesting, with their license.
        yield criterion.meets(f"The study is signed by {signer}. FloodReview does not look the license up.")
    else:
        reasons = [f"A Level {level} study is engineering work."] * (level >= 2)
        reasons += [f"The study says that a registered {stated} certifies it."] * (stated in ("engineer", "surveyor"))
        yield criterion.needs_judgement(
            f"{' '.join(reasons)} But it bears no seal: it was only attested, by {signer}.",
            "Have it sealed and submitted again, or show the official a sealed copy.",
        )
