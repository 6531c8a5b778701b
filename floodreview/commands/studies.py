"""The commands that compute a study file."""

from pathlib import Path

import click

from floodreview.commands.common import FILE, emit, output_options, read_bytes, reading
from floodreview.home import start_django
from floodreview.studies.findings import NOTES, grouped
from hydraulics.criteria.assessment import Assessment, assess
from hydraulics.criteria.findings import Finding, Outcome
from hydraulics.formats.study_file import read_json, read_study
from hydraulics.study.document import Study
from hydraulics.study.facts import Facts


@click.command()
@click.argument("path", metavar="STUDY", type=FILE)
@click.option("--facts", "facts_path", type=FILE, help="What the office knows: the facts.json that a report embeds.")
@click.option("--pdf", type=click.Path(dir_okay=False, path_type=Path), help="Also write a preliminary report.")
@click.option("--notes", is_flag=True, help="Print each note in full.")
@output_options
def check(path: Path, facts_path: Path | None, pdf: Path | None, notes: bool, style: str | None) -> None:
    """Compute a study and check it against its rules. Exits 1 if a finding fails."""
    facts = _read_facts(facts_path) if facts_path else None
    with reading(path):
        study = read_study(read_bytes(path))
        assessment = assess(study, facts=facts)
    if pdf:
        _write_pdf(pdf, study, assessment)
    if style:
        document = assessment.model_dump(mode="json")
        emit(style, document, [each | {"rests_on": " ".join(each["rests_on"])} for each in document["findings"]])
    else:
        click.echo(f"{study.title}: {assessment.verdict.label.lower()}")
        for group in grouped(assessment):
            folded = group.heading == NOTES and not notes
            click.echo(f"\n{group.heading} ({len(group.findings)})" + ". --notes prints them in full." * folded)
            for finding in group.findings:
                _print_finding(finding, folded)
    if assessment.verdict == Outcome.FAILS:
        raise SystemExit(1)


def _read_facts(path: Path) -> Facts:
    with reading(path):
        return Facts.parse(read_json(read_bytes(path)))


def _print_finding(finding: Finding, folded: bool) -> None:
    label = "NOTE" if finding.advisory else finding.outcome.upper()
    line = f"{label:16}{finding.id}" + f" ({finding.subject})" * bool(finding.subject)
    if folded:
        click.echo(f"{line}: {finding.title}")
        return
    click.echo(f"\n{line}")
    for words in filter(None, (finding.reason, finding.remedy, finding.citation)):
        click.echo(f"{'':16}{words}")


def _write_pdf(path: Path, study: Study, assessment: Assessment) -> None:
    start_django()
    from floodreview.reports.pdf import render_pdf
    from floodreview.studies.presentation import Presentation

    pdf = render_pdf(Presentation(study, assessment))
    with reading(path):
        path.write_bytes(pdf)
