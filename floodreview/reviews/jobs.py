"""The workflow's slow steps: each that makes a PDF."""

from typing import Any

from django.urls import reverse

from floodreview.jobs.models import Job
from floodreview.reports.unsigned import put_out
from floodreview.reviews import current, sealing
from floodreview.reviews.services import MOVES
from floodreview.studies.models import Application, Revision
from floodreview.studies.presentation import Presentation


def perform(job: Job, pk: int, key: str, given: dict[str, Any]) -> str:
    application, move = Application.objects.get(pk=pk), MOVES[key]
    move.perform(application=application, actor=job.user, given=move.inputs.parse(given))
    job.message = f"{application.number}: {application.get_status_display().lower()}."
    return application.get_absolute_url()


def fill_form(job: Job, pk: int, kind: str) -> str:
    revision = Revision.objects.get(pk=pk)
    return put_out(
        job, Presentation(revision.study, current.assessment_of(revision)), kind, revision.application, revision
    )


def prepare_seal(job: Job, pk: int, given: dict[str, Any], image: str) -> str:
    application = Application.objects.get(pk=pk)
    sealing.prepare(application=application, actor=job.user, given=sealing.Seal.parse(given), image=image)
    return reverse("seal-sign", args=[pk])
