"""PDFs that nobody has signed, each made by a job: the preliminary report, and forms filled from a study."""

from django.core.files.base import ContentFile

from floodreview.jobs.models import Job
from floodreview.reports.pdf import render_pdf
from floodreview.studies import assessing
from floodreview.studies.models import Application, Revision
from floodreview.studies.presentation import Presentation
from hydraulics.core.errors import InputError

TITLES = {
    "preliminary": "Preliminary report",
    "zone-a-worksheet": "Zone A worksheet",
    "no-rise-certificate": "No-rise certificate",
}


def make_unsigned(job: Job, pk: int, kind: str = "preliminary") -> str:
    """From the draft."""
    study = assessing.build_study(application := Application.objects.get(pk=pk))
    return put_out(job, Presentation(study, assessing.assess_draft(application, study, job.report)), kind, application)


def put_out(
    job: Job, shown: Presentation, kind: str, application: Application, revision: Revision | None = None
) -> str:
    if kind == "no-rise-certificate" and not shown.shows_no_rise:
        raise InputError("A no-rise certificate needs a step-backwater study that shows no rise at any section.")
    pdf = render_pdf(shown, kind.replace("-", "_"), application=application, revision=revision)
    job.message = f"{application.number}-{kind}.pdf"
    job.output.save(f"{job.pk}.pdf", ContentFile(pdf), save=False)
    return job.back_url
