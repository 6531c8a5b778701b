"""The assessment that counts for a revision: today's while it awaits a decision, and then the one that was used.

Today's is kept as a `Reassessment`. Whatever changes a fact marks those that it bears on as stale, and holds the
community's lock while it does, so that nothing is kept or decided on facts that have just changed.
"""

import logging
import time
from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.db.models.functions import Coalesce
from django.dispatch import receiver

from floodreview.accounts.models import User
from floodreview.communities.models import Community
from floodreview.jobs import running
from floodreview.jobs.models import Job
from floodreview.parcels.land import map_imported
from floodreview.parcels.models import bare
from floodreview.reviews.models import Reassessment
from floodreview.reviews.workflow import UNDECIDED
from floodreview.studies.facts import gather, has_rise
from floodreview.studies.findings import assess_frozen
from floodreview.studies.models import Application, Revision
from floodreview.studies.neighbors import near_to
from floodreview.studies.positions import hold_facts, place_of
from floodreview.terrain.stored import terrain_changed
from hydraulics import __version__
from hydraulics.criteria.assessment import Assessment, reassess
from hydraulics.criteria.findings import Outcome
from hydraulics.study.facts import FloodSummary

_PATIENCE_S = 1.0  # for a list, which leaves the rest to a job

_KEPT = "submitted_revision__reassessment__"
STALE = Q(status__in=UNDECIDED) & ~Q(**{f"{_KEPT}is_stale": False, f"{_KEPT}engine_version": __version__})
VERDICT = Coalesce("submitted_revision__decided__verdict", f"{_KEPT}verdict", "submitted_revision__verdict")


def has_verdict(verdict: str) -> Q:
    """`VERDICT` equals this, written out so that PostgreSQL can tell how many rows match."""
    only_frozen = Q(submitted_revision__decided=None, submitted_revision__reassessment=None)
    later = Q(submitted_revision__decided__verdict=verdict) | Q(submitted_revision__reassessment__verdict=verdict)
    return later | (only_frozen & Q(submitted_revision__verdict=verdict))


def is_undecided(revision: Revision) -> bool:
    application = revision.application
    return application.status in UNDECIDED and application.submitted_revision_id == revision.pk


def assessment_of(revision: Revision) -> Assessment:
    """One that was superseded or withdrawn, or decided before decisions kept theirs, has only what was frozen."""
    if not is_undecided(revision):
        return getattr(revision, "decided", revision).assessment
    kept = Reassessment.objects.filter(revision=revision, is_stale=False, engine_version=__version__).first()
    return kept.assessment if kept else assess_anew(revision)


def assess_anew(revision: Revision) -> Assessment:
    """Gathers the facts whether or not any is known to have changed, as a ruling or a decision must."""
    application, study = revision.application, revision.study
    assessment = (Reassessment.objects.filter(revision=revision).first() or revision).assessment
    if assessment.results.engine_version != __version__:
        assessment = assess_frozen(study, revision.assessment)
    facts = gather(application, study, (revision, assessment.results))
    if assessment.results.engine_version == __version__:
        assessment = reassess(study, assessment, facts)
    kept = {
        "engine_version": __version__,
        "assessment_json": assessment.model_dump_json(),
        "verdict": assessment.verdict,
        "bare_parcel": bare(study.site.parcel),
        "has_rise": has_rise(FloodSummary.of(study, assessment.results)),
    }
    with transaction.atomic():
        hold_facts(application.community_id)
        if Application.objects.filter(submitted_revision=revision, status__in=UNDECIDED).exists():
            kept["is_stale"] = gather(application, study, (revision, assessment.results)) != facts
            Reassessment.objects.update_or_create(revision=revision, defaults=kept)
    return assessment


def forget(application: Application) -> None:
    """For an application that is leaving review, or whose revision is being replaced."""
    hold_facts(application.community_id)
    Reassessment.objects.filter(revision__application=application).delete()


def mark_neighbors(application: Application) -> None:
    """Call as its permit is issued or revoked, and on both sides of a change in its place on a stream."""
    hold_facts(application.community_id)
    now = Application.objects.select_related("permit", "location", "parcel").get(pk=application.pk)
    touched = Q(revision__application=now)
    if hasattr(now, "permit") and now.submitted_revision:
        touched |= Q(bare_parcel=now.parcel.bare_number) | Q(has_rise=True, revision__application__location=None)
        if hasattr(now.permit, "delineation"):  # which may reach any parcel
            touched |= Q(revision__isnull=False)
        if hasattr(now, "location"):
            touched |= Q(revision__application__location__stream=now.location.stream)
        if place := place_of(now.submitted_revision):
            # Rises add up under any of a stream's names, while elevations are compared only by station or nearby.
            touched |= Q(has_rise=True) | near_to(place, "revision__position__")
    Reassessment.objects.filter(touched, revision__application__community=now.community_id).update(is_stale=True)


@receiver([map_imported, terrain_changed])
def _mark_all(community: Community, **kwargs: Any) -> None:
    hold_facts(community.pk)
    Reassessment.objects.filter(revision__application__community=community).update(is_stale=True)


def catch_up_beside(application: Application, actor: User) -> None:
    """Call once the change is committed, so that the next reader of the queue need not wait."""
    catch_up(Application.objects.filter(community=application.community_id), actor)


def verdicts(applications: Iterable[Application], reader: User) -> dict[int, Outcome | None]:
    """For a page of a list. None is for one that has no submitted revision, or has yet to be assessed anew."""
    listed = Application.objects.filter(pk__in=[each.pk for each in applications])
    rows = listed.annotate(current=VERDICT, stale=STALE).values_list("pk", "current", "stale")
    if any(stale for *_, stale in rows):
        catch_up(listed, reader)
        rows = rows.all()
    return {pk: Outcome(verdict) if verdict and not stale else None for pk, verdict, stale in rows}


def catch_up(applications: QuerySet[Application], reader: User) -> None:
    """Assess the stale ones anew. After a new map or an upgrade there may be thousands."""
    deadline = time.monotonic() + _PATIENCE_S
    for pk in applications.filter(STALE).values_list("submitted_revision", flat=True):
        if time.monotonic() > deadline:
            if not running.is_underway(assess_all):
                running.enqueue(reader, "Assessing applications anew", assess_all, "/")
            return
        _refresh(pk)


def assess_all(job: Job) -> str:
    for pk in Application.objects.filter(STALE).in_queue_order().values_list("submitted_revision", flat=True):
        _refresh(pk)
    return job.back_url


def _refresh(revision_pk: int) -> None:
    """One study that trips the engine must not take a whole list down, or the decision just made on another."""
    try:
        assessment_of(Revision.objects.get(pk=revision_pk))
    except Exception:
        logging.getLogger(__name__).exception("Revision %s could not be assessed anew", revision_pk)
