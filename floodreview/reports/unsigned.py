"""PDFs that nobody has signed, each made by a job: the preliminary report, and forms filled from a study."""

from django.core.files.base import ContentFile

from floodreview.jobs.models import Job
from floodreview.reports.pdf import render_pdf
from floodreview.studies import assessing
from floodreview.studies.models import Application
from floodreview.studies.presentation import Presentation
from hydraulics.core.errors import InputError

TITLES = {
    "preliminary": "Preliminary report",
    "zone-a-worksheet": "Zone A worksheet",
    "no-rise-certificate": "No-rise certificate",
}


def make_unsigned(job: Job, pk: int, kind: str = "preliminary", number: int | None = None) -> str:
    """From the revision of this number, or from the draft."""
    application = Application.objects.get(pk=pk)
    if revision := application.revisions.filter(number=number or 0).first():
        shown = Presentation(revision.study, revision.assessment)
    else:
        study = assessing.build_study(application)
        shown = Presentation(study, assessing.assess_draft(application, study, job.report))
    if kind == "no-rise-certificate" and not shown.shows_no_rise:
        raise InputError("A no-rise certificate needs a step-backwater study that shows no rise at any section.")
    pdf = render_pdf(shown, kind.replace("-", "_"), application=application, revision=revision)
    job.message = f"{application.number}-{kind}.pdf"
    job.output.save(f"{job.pk}.pdf", ContentFile(pdf), save=False)
    return job.back_url
