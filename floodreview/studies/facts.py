"""What the office knows of a study's site, gathered from the map and issued permits and never from a pending study.

A draft needs its facts too, so permits and places are read here through the application's own relations.
"""

from typing import Any

from django.db.models import F, FloatField, QuerySet, Sum
from django.db.models.fields.json import KeyTextTransform
from django.db.models.functions import Abs, Cast, Greatest

from floodreview.parcels.models import parcels_numbered
from floodreview.studies.mapped import map_facts
from floodreview.studies.models import Application, Revision, Status
from hydraulics.core.units import hundredths
from hydraulics.study.document import Study
from hydraulics.study.facts import EarlierRevision, Facts, FloodSummary, IssuedPermit, PermittedBuilding, Seal, Stream
from hydraulics.study.readings import changed
from hydraulics.study.results import Results

# Each permit's greatest, wherever on the stream it falls.
RISE = Cast(KeyTextTransform("rise_ft", "permit__flood"), FloatField())
SUMMED_RISE = Sum(Greatest(RISE, 0.0), default=0.0)  # a lowering in one place makes no room in another
_MOST_PERMITS = 50


def gather(application: Application, study: Study, submitted: tuple[Revision, Results] | None = None) -> Facts:
    """For a draft; or for the official, given the revision that was submitted and its results."""
    others = permitted(application.community_id).exclude(pk=application.pk)
    parcels = parcels_numbered(application.community_id, study.site.parcel)
    on_parcel = others.filter(parcel__in=parcels).select_related("submitted_revision").order_by("-pk")
    stream, earlier = _stream(application, others), application.revisions.filter(submission__isnull=False)
    at_the_desk: dict[str, Any] = {}
    if submitted:
        revision, results = submitted
        earlier, signed = earlier.filter(number__lt=revision.number), revision.submission
        at_the_desk["seal"] = Seal(sealed=signed.sealed, name=signed.name, license=signed.license)
        if stream is None and has_rise(FloodSummary.of(study, results)):
            by_stream = others.order_by().values("location__stream").annotate(rise_ft=SUMMED_RISE)
            at_the_desk["unplaced_rise_ft"] = max((each["rise_ft"] for each in by_stream), default=0)
    return changed(
        map_facts(application.community_id, study.site.parcel, study.site.address, study.works),
        parcel_permits=tuple(map(with_buildings, _with_permits(on_parcel))),
        stream=stream,
        revisions=tuple(map(_earlier, earlier)),
        **at_the_desk,
    )


def permitted(community_id: int) -> QuerySet[Application]:
    """A revoked permit is left out. An expired one is not, since its work may stand."""
    return Application.objects.filter(community=community_id, status=Status.APPROVED, permit__isnull=False)


def nearest(on_stream: QuerySet[Application], station_ft: float | None) -> QuerySet[Application]:
    distance = Abs(F("location__station_ft") - (station_ft or 0.0))
    return _with_permits(on_stream.order_by(distance.asc(nulls_last=True), "-pk"))


def has_rise(flood: FloodSummary) -> bool:
    return hundredths(flood.rise_ft or 0) > 0


def _with_permits(applications: QuerySet[Application]) -> QuerySet[Application]:
    return applications.select_related("permit", "location")[:_MOST_PERMITS]


def _stream(application: Application, others: QuerySet[Application]) -> Stream | None:
    name, station_ft = Application.objects.values_list("location__stream", "location__station_ft").get(
        pk=application.pk
    )
    if name is None:
        return None
    on_stream = others.filter(location__stream=name)
    permits = tuple(_issued(each, station_ft=each.location.station_ft) for each in nearest(on_stream, station_ft))
    rise_ft = on_stream.aggregate(rise_ft=SUMMED_RISE)["rise_ft"]
    return Stream(name=name, station_ft=station_ft, permits=permits, permitted_rise_ft=rise_ft)


def _issued(application: Application, **more: Any) -> IssuedPermit:
    permit = application.permit
    return IssuedPermit(number=permit.number, issued_on=permit.issued_on, flood=permit.base_flood, **more)


def with_buildings(application: Application) -> IssuedPermit:
    return _issued(application, buildings=_buildings(application))


def _buildings(application: Application) -> tuple[PermittedBuilding, ...]:
    assert application.submitted_revision
    built = (each for each in application.submitted_revision.study.buildings if each.is_proposed)
    return tuple(PermittedBuilding(name=b.name, work=b.work, use=b.use, cost_usd=b.cost_usd) for b in built)


def _earlier(revision: Revision) -> EarlierRevision:
    results = revision.assessment.results
    bfe_ft = max((each.bfe_ft for each in results.exposures if each.bfe_ft is not None), default=results.bfe_ft)
    return EarlierRevision(number=revision.number, datum=revision.study.site.datum, bfe_ft=bfe_ft)
