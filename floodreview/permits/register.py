"""The register that an audit asks for: permits, elevations and variances, as one workbook."""

import io
from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from floodreview.communities.models import Community
from floodreview.parcels import land
from floodreview.permits import library
from floodreview.permits.elevations import least_ft
from floodreview.permits.models import Permit
from floodreview.reviews import current
from floodreview.reviews.models import Decision, Ruling
from floodreview.reviews.rulings import Rulings
from floodreview.studies import neighbors, positions
from floodreview.studies.models import Status
from floodreview.studies.neighbors import Placed
from floodreview.ui.workbooks import write_sheet
from hydraulics.core.units import hundredths
from hydraulics.criteria.findings import Outcome

Row = dict[str, Any]


def permits_of(community: Community) -> QuerySet[Permit]:
    return Permit.listed().filter(application__community=community).prefetch_related("surveys")


def workbook(community: Community) -> bytes:
    from openpyxl import Workbook

    permits = permits_of(community).select_related("application__applicant").reverse()
    decisions = Decision.objects.filter(revision__application__community=community)
    by_revision = {each.revision_id: each for each in decisions}
    positions.place_permits(community.pk)
    issued = community.applications.filter(permit__isnull=False)
    places = {each.pk: each for each in neighbors.places(issued, land.map_of(community.pk))}
    verdicts = dict(community.applications.values_list("pk", current.VERDICT))
    rulings = Ruling.objects.filter(revision__application__community=community)
    rulings = rulings.select_related("revision__application__permit", "revision__application__parcel")
    rulings = rulings.defer("revision__study_json", "revision__assessment_json")
    newest = {(each.revision_id, each.finding): each for each in rulings}.values()

    book, written = Workbook(write_only=True), io.BytesIO()
    write_sheet(book, "Permits", (_permit(each, by_revision, verdicts, places) for each in permits.iterator(500)))
    write_sheet(book, "Elevations", (row for each in permits.iterator(500) for row in _elevations(each)))
    write_sheet(book, "Variances", [_ruling(each) for each in newest if each.is_variance])
    overruled = [_ruling(each) for each in newest if not each.is_variance]
    write_sheet(book, "Overruled findings", overruled + list(_overruled_by_reasons(decisions)))
    write_sheet(book, "Denials", map(_denial, _with_applications(decisions.filter(outcome=Status.DENIED))))
    book.save(written)
    return written.getvalue()


def _permit(permit: Permit, decisions: dict[Any, Decision], verdicts: dict[int, Any], places: dict[int, Placed]) -> Row:
    application, flood = permit.application, permit.base_flood
    placed, closing = places.get(application.pk, Placed(application.pk)), getattr(permit, "closing", None)
    decision = decisions[application.submitted_revision_id]
    return {
        "Permit": permit.number,
        "Application": application.number,
        "Project": application.title,
        "Parcel": application.parcel.number,
        "Address": application.address,
        "Applicant": application.applicant_name,
        "Owner of record": application.parcel.owner,
        "Standing": permit.state.label,
        "Findings": Outcome(verdicts[application.pk]).label,
        "Issued": permit.issued_on,
        "Expires": permit.expires_on,
        "Closed": closing and timezone.localdate(closing.at),
        "Revoked": (at := permit.revoked_at) and timezone.localdate(at),
        "Approved by": decision.name,
        "Conditions": decision.conditions,
        "Reasons": decision.reasons,
        "Zone": permit.zone,
        "Stream": placed.name or None,
        "Station (ft)": placed.station_ft,
        "Base flood (ft)": _feet(flood.bfe_ft),
        "Datum": flood.datum_name,
        "Method": flood.method,
        "Rise (ft)": _feet(flood.rise_ft),
        "Placed by": library.found_from(placed) or None,
    }


def _elevations(permit: Permit) -> Iterator[Row]:
    flood, survey = permit.base_flood, permit.last_survey
    for index, permitted in enumerate(permit.permitted):
        built = survey.findings[index] if survey else None
        yield {
            "Permit": permit.number,
            "Parcel": permit.application.parcel.number,
            "Address": permit.application.address,
            "Building or fill": permitted.subject,
            "Elevation of": permitted.title,
            "Datum": flood.datum_name,
            "Base flood (ft)": _feet(flood.bfes_ft.get(permitted.subject)),
            "Rules require (ft)": permitted.limit,
            "Permit requires (ft)": least_ft(permitted),
            "Planned (ft)": permitted.value,
            "As built (ft)": built and built.value,
            "Plans against the rules": permitted.outcome.label,
            "As built against the permit": built.outcome.label if built else "No survey yet",
            "Certified by": survey and survey.surveyor,
            "Surveyed": survey and survey.surveyed_on,
        }


def _ruling(ruling: Ruling) -> Row:
    application = ruling.revision.application
    is_current = application.submitted_revision_id == ruling.revision_id
    return {
        "Permit": application.permit.number if is_current and hasattr(application, "permit") else None,
        "Application": application.number,
        "Revision": ruling.revision.number,
        "Standing": application.get_status_display() if is_current else "Superseded",
        "Parcel": application.parcel.number,
        "Address": application.address,
        "Finding": ruling.heading,
        "Recorded by": ruling.name,
        "Recorded": timezone.localdate(ruling.at),
        **dict(ruling.grounds),
        **({"Notice given": ruling.notice} if ruling.is_variance else {}),
    }


def _with_applications(decisions: QuerySet[Decision]) -> Iterator[Decision]:
    related = decisions.select_related("revision__application__permit", "revision__application__parcel")
    return related.defer("revision__study_json", "revision__assessment_json").iterator(500)


def _overruled_by_reasons(decisions: QuerySet[Decision]) -> Iterator[Row]:
    approvals = decisions.filter(outcome=Status.APPROVED).exclude(reasons="")
    for decision in _with_applications(approvals):
        ruled = Rulings(decision.revision, current.assessment_of(decision.revision), decision)
        yield from map(_ruling, ruled.by_approval.values())


def _denial(decision: Decision) -> Row:
    application = decision.revision.application
    return {
        "Application": application.number,
        "Project": application.title,
        "Parcel": application.parcel.number,
        "Address": application.address,
        "Denied": timezone.localdate(decision.at),
        "Denied by": decision.name,
        "Reasons": decision.reasons,
    }


def _feet(value: float | None) -> float | None:
    return None if value is None else float(hundredths(value))
