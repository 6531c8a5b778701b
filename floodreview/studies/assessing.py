"""A draft as a Study under today's rules, and its assessment, which is kept until the draft or a fact changes."""

from typing import Any

from django.utils import timezone

from floodreview.communities.models import Community
from floodreview.parcels.answers import atlas_of
from floodreview.studies.drafts import PLANS, SECTIONS, STRUCTURES, WORKS, is_surveyed, needs_discharge
from floodreview.studies.facts import gather
from floodreview.studies.mapped import with_map
from floodreview.studies.models import Application, DraftAssessment
from hydraulics import __version__
from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Inputs
from hydraulics.core.progress import Progress
from hydraulics.criteria.assessment import Assessment, assess
from hydraulics.hydrology.methods import DischargeMethod
from hydraulics.maps.footprints import placed
from hydraulics.rules.checklist import CHECKLIST
from hydraulics.study.document import FORMAT, Study, fingerprint
from hydraulics.study.facts import Facts
from hydraulics.study.floods import CROSSING_METHODS


def build_study(application: Application) -> Study:
    """The draft as a Study under today's rules, or `DocumentError` listing what it still lacks."""
    today, community, project = timezone.localdate(), application.community, application.project
    data: dict[str, Any] = {
        "format": FORMAT,
        "title": project.title,
        "description": project.description,
        "community": community.name,
        "date": today,
        "rules": community.rules,
        "provisions": community.provisions(today),
        "flood": application.flood,
    }
    if application.site:
        named = {"parcel": project.parcel.number, "address": project.address, "paperwork": _paperwork(application)}
        data |= with_map(application, application.site | named)
    kinds = list(WORKS)
    if is_surveyed(application):  # Otherwise these stay in the draft, unused, in case the method changes back.
        kinds.append(SECTIONS)
    if needs_discharge(application):
        data["discharge"] = with_community_curve(application.discharge, community)
    if application.flood.get("method") in CROSSING_METHODS:
        kinds.append(STRUCTURES)
    if application.flood.get("method") == "model":
        used = [application.flood.get(f"{role}_plan") for role in ("existing", "proposed", "floodway")]
        data["plans"] = list(
            PLANS.rows(application).filter(data__name__in=filter(None, used)).values_list("data", flat=True)
        )
    data |= {kind.key: list(kind.rows(application).values_list("data", flat=True)) for kind in kinds}
    return placed(Study.parse({key: value for key, value in data.items() if value}), atlas_of(community.pk))


def _paperwork(application: Application) -> dict[str, Any]:
    """An answer's attachments are the files that really are attached under its heading, whatever a study file said."""
    paperwork = application.site.get("paperwork", {})
    files = list(application.attachments.filter(by=application.applicant_id, removal__isnull=True).exclude(topic=""))

    def attached(key: str) -> str:
        names = [
            f"{each.filename} (SHA-256 {each.sha256[:12]})" for each in files if each.topic == CHECKLIST[key].title
        ]
        return "; ".join(names)[:300]

    answers = {key: answer | {"attachment": attached(key)} for key, answer in paperwork.get("checklist", {}).items()}
    return paperwork | {"checklist": answers}


def with_community_curve(discharge: dict[str, Any], community: Community) -> dict[str, Any]:
    """Only the community's own envelope curve counts, and only where the applicant gave no reading."""
    if discharge.get("method") != "az-envelope":
        return discharge
    return discharge | {"curve": None if discharge.get("reading_cfs") else community.envelope_curve}


class _Discharge(Inputs):
    chosen: DischargeMethod


def base_discharge_cfs(application: Application) -> float | None:
    """For a preview. None until the draft gives one."""
    try:
        given = _Discharge.parse({"chosen": with_community_curve(application.discharge, application.community)})
        return given.chosen.estimate().base_q_cfs
    except InputError:
        return None


def known_assessment(application: Application, study: Study) -> Assessment | None:
    return _known(application, _key(study, gather(application, study)))


def assess_draft(application: Application, study: Study, progress: Progress | None = None) -> Assessment:
    facts = gather(application, study)
    if (assessment := _known(application, key := _key(study, facts))) is None:
        assessment = assess(study, progress, facts=facts)
        stored = {"key": key, "assessment_json": assessment.model_dump_json()}
        DraftAssessment.objects.update_or_create(application=application, defaults=stored)
    return assessment


def _known(application: Application, key: str) -> Assessment | None:
    row = DraftAssessment.objects.filter(application=application, key=key).first()
    return Assessment.model_validate_json(row.assessment_json) if row else None


def _key(study: Study, facts: Facts) -> str:
    return f"{__version__} {fingerprint(study.to_json() + facts.model_dump_json())}"
