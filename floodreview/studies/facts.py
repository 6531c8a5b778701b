"""What the office knows of a study's site: from the map, the terrain and issued permits, never a pending study."""

from typing import Any

from floodreview.parcels.models import parcels_numbered
from floodreview.studies import neighbors
from floodreview.studies.ground import ground_facts
from floodreview.studies.mapped import map_facts
from floodreview.studies.models import Application, Revision
from floodreview.studies.positions import permitted
from hydraulics.core.units import hundredths
from hydraulics.study.document import Study
from hydraulics.study.facts import EarlierRevision, Facts, FloodSummary, IssuedPermit, PermittedBuilding, Seal
from hydraulics.study.readings import changed
from hydraulics.study.results import Results

_MOST_PERMITS = 50


def gather(application: Application, study: Study, submitted: tuple[Revision, Results] | None = None) -> Facts:
    """For a draft; or for the official, given the revision that was submitted and its results."""
    others = permitted(application.community_id).exclude(pk=application.pk)
    parcels = parcels_numbered(application.community_id, study.site.parcel)
    on_parcel = others.filter(parcel__in=parcels).select_related("submitted_revision", "permit").order_by("-pk")
    near = neighbors.neighborhood(application, submitted[0] if submitted else study)
    earlier = application.revisions.filter(submission__isnull=False)
    at_the_desk: dict[str, Any] = {}
    if submitted:
        revision, results = submitted
        earlier, signed = earlier.filter(number__lt=revision.number), revision.submission
        at_the_desk["seal"] = Seal(sealed=signed.sealed, name=signed.name, license=signed.license)
        if has_rise(FloodSummary.of(study, results)):
            at_the_desk["unplaced_rise_ft"] = neighbors.unplaced_rise_ft(application, near)
    return changed(
        map_facts(application.community_id, study.site.parcel, study.site.address, study.works),
        parcel_permits=tuple(map(with_buildings, on_parcel[:_MOST_PERMITS])),
        stream=near and near.as_facts(),
        revisions=tuple(map(_earlier, earlier)),
        terrain=ground_facts(application.community_id, study),
        **at_the_desk,
    )


def has_rise(flood: FloodSummary) -> bool:
    return hundredths(flood.rise_ft or 0) > 0


def with_buildings(application: Application) -> IssuedPermit:
    return neighbors.issued(application, buildings=_buildings(application))


def _buildings(application: Application) -> tuple[PermittedBuilding, ...]:
    assert application.submitted_revision
    built = (each for each in application.submitted_revision.study.buildings if each.is_proposed)
    return tuple(PermittedBuilding(name=b.name, work=b.work, use=b.use, cost_usd=b.cost_usd) for b in built)


def _earlier(revision: Revision) -> EarlierRevision:
    results = revision.assessment.results
    bfe_ft = max((each.bfe_ft for each in results.exposures if each.bfe_ft is not None), default=results.bfe_ft)
    return EarlierRevision(number=revision.number, datum=revision.study.site.datum, bfe_ft=bfe_ft)
