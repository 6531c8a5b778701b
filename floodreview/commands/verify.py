from dataclasses import asdict
from pathlib import Path

import click

from floodreview.commands.common import FILE, emit, output_options, print_rows, reading
from floodreview.reports import verification

_APPENDED = {"validation-data": "only timestamps or validation data", "changes": "CHANGES"}


@click.command()
@click.argument("pdf", type=FILE)
@click.option("--trust", type=FILE, help="The signer's certificate. A community's is on its verify page.")
@output_options
def verify(pdf: Path, trust: Path | None, style: str | None) -> None:
    """Check a signed report, and recompute the study in it. Exits 1 if it does not verify."""
    with reading(pdf):
        report = pdf.read_bytes()
    with reading(trust or pdf):
        found = verification.verify(report, trust.read_bytes() if trust else None)
    if style:
        document = asdict(found) | {
            "changed_findings": [each.model_dump(mode="json") for each in found.changed_findings]
        }
        flat = {name: " ".join(map(str, value)) for name, value in vars(found).items() if isinstance(value, list)}
        emit(style, document, [document | flat])
    else:
        rows = [("Intact", "yes" if found.intact else "NO")]
        if found.appended in _APPENDED:
            rows.append(("Added after signing", _APPENDED[found.appended]))
        if found.signer:
            standing = "confirmed" if found.signer_confirmed else "signer not confirmed"
            origin = ", self-made certificate" if found.self_made else ""
            rows += [("Signer", f"{found.signer} ({standing}{origin})"), ("Certificate SHA-256", found.fingerprint)]
        rows += [("Timestamp", str(each)) for each in found.timestamps]
        rows.append(("Numbers recompute", {True: "yes", False: "NO", None: "not tried"}[found.recomputes]))
        rows += [("Finding that differs", str(each)) for each in found.changed_findings]
        print_rows(rows + [("Problem", problem) for problem in found.problems])
    if found.problems:
        raise SystemExit(1)
