"""Changing a draft. Pages, the API and the demo all come through here."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet

from floodreview.accounts.models import User
from floodreview.communities.models import Community
from floodreview.parcels.models import Parcel, parcel_numbered
from floodreview.studies import models
from floodreview.studies.models import EDITABLE, Application, DraftPart, UnsentProject, Verb
from hydraulics.core.errors import DocumentError, FieldError, Problem
from hydraulics.core.inputs import Inputs, Name, Prose, Source, Text, ask
from hydraulics.crossings.crossing import Crossing
from hydraulics.profiles.plan import Plan
from hydraulics.sections.survey import CrossSection
from hydraulics.study.document import Study
from hydraulics.study.floods import SURVEYED_METHODS
from hydraulics.study.works import Building, Fill, OtherWork


class Project(Inputs):
    title: Source = ask("Project title", "For example, “New house on Lot 7”.")
    parcel: Name = ask(
        "Parcel number", "The assessor's number, from the tax bill or deed. For a road, its route and milepost."
    )
    address: Text = ask("Site address", default="")
    description: Prose = ask("Description of the work", default="")


_PROJECT = tuple(Project.model_fields)


@dataclass(frozen=True)
class Kind:
    """One of the Study's lists: its key there, the table that holds it in a draft, and its declared inputs."""

    key: str
    noun: str
    model: type[DraftPart]
    inputs: type[Inputs]

    def rows(self, application: Application) -> QuerySet[Any]:
        return self.model._default_manager.filter(application=application)


SECTIONS = Kind("sections", "cross section", models.CrossSection, CrossSection)
STRUCTURES = Kind("structures", "crossing", models.Structure, Crossing)
PLANS = Kind("plans", "plan", models.Plan, Plan)
BUILDINGS = Kind("buildings", "building", models.Building, Building)
FILLS = Kind("fills", "fill", models.Fill, Fill)
OTHER_WORKS = Kind("other_works", "work", models.OtherWork, OtherWork)
WORKS = (BUILDINGS, FILLS, OTHER_WORKS)
KINDS = {kind.key: kind for kind in (SECTIONS, STRUCTURES, PLANS, *WORKS)}


def check_editable(application: Application, actor: User) -> None:
    if application.applicant_id != actor.pk:
        raise PermissionDenied("Only the applicant may change an application.")
    if application.status not in EDITABLE:
        raise PermissionDenied(f"This application cannot be changed: it is {application.get_status_display().lower()}.")


@contextmanager
def editing(application: Application, actor: User) -> Iterator[None]:
    """Lock the draft, so that it cannot be submitted part way through a change, and save it after."""
    with transaction.atomic():
        application.refresh_from_db(from_queryset=Application.objects.select_for_update())
        check_editable(application, actor)
        yield
        application.save()


@transaction.atomic
def start(*, applicant: User, community: Community, project: Project, paper_applicant: str = "") -> Application:
    """Staff may enter a paper application for the person who signed it."""
    if paper_applicant and community.pk not in applicant.roles:
        raise FieldError("Only this community's staff may enter a paper application.", "paper_applicant")
    application = Application(applicant=applicant, community=community, paper_applicant=paper_applicant)
    _describe(application, project)
    application.save()
    application.record(Verb.CREATED, applicant)
    return application


def save_project(*, application: Application, actor: User, project: Project) -> None:
    with editing(application, actor):
        _describe(application, project)


def save_step(*, application: Application, actor: User, key: str, value: Inputs) -> None:
    """Save the `site`, the `flood` or the `discharge`."""
    with editing(application, actor):
        data, old = value.to_data(), getattr(application, key)
        if "method" in old:
            application.set_aside.setdefault(key, {})[old["method"]] = old
        if data.keys() == {"method"}:  # Its inputs, if any, come from a later step.
            data = application.set_aside.get(key, {}).get(data["method"], data)
        setattr(application, key, data)


def save_site_part(*, application: Application, actor: User, key: str, value: Inputs) -> None:
    """Save the site's `paperwork` or its `road`, which have steps of their own."""
    with editing(application, actor):
        application.site = application.site | {key: value.to_data()}


def save_part(
    *, application: Application, actor: User, kind: Kind, value: Any, pk: int | None = None, position: int | None = None
) -> None:
    """Add a section or a work, or replace the one with this `pk`. `position` counts from 0; None is last."""
    with editing(application, actor):
        rows = list(kind.rows(application))
        rivals = [each for each in WORKS if kind in WORKS and OTHER_WORKS in (kind, each)]
        for rival in dict.fromkeys((kind, *rivals)):
            others = rival.rows(application).exclude(pk=pk if rival is kind else None)
            if any(row.data["name"] == value.name for row in others):
                raise FieldError(f"There is already a {rival.noun} with this name.", "name")
        row = next((row for row in rows if row.pk == pk), None)
        if row is None:
            row = kind.model(application=application, position=len(rows))
            rows.append(row)
        elif kind is SECTIONS:
            _follow_renamed_section(application, row.data["name"], value.name)
        row.data = value.to_data()
        row.save()
        if position is not None:
            rows.remove(row)
            rows.insert(position, row)
        for index, each in enumerate(rows):
            each.position = index
        kind.model._default_manager.bulk_update(rows, ["position"])


def remove_part(*, application: Application, actor: User, kind: Kind, pk: int) -> None:
    with editing(application, actor):
        kind.rows(application).filter(pk=pk).delete()


def replace_parts(*, application: Application, actor: User, kind: Kind, values: Sequence[Inputs]) -> None:
    with editing(application, actor):
        kind.rows(application).delete()
        kind.model._default_manager.bulk_create(
            kind.model(application=application, position=index, data=value.to_data())
            for index, value in enumerate(values)
        )


def project_of(study: Study) -> Project:
    if not study.site.parcel:
        raise DocumentError([Problem(("site", "parcel"), "An application needs a parcel number.")])
    return Project.parse(
        {
            "title": study.title,
            "description": study.description,
            "parcel": study.site.parcel,
            "address": study.site.address,
        }
    )


@transaction.atomic
def load_study(*, application: Application, actor: User, study: Study) -> None:
    """Replace the whole draft. The community's rules apply, whatever provisions and date the study carries."""
    if study.rules != application.community.rules:
        raise DocumentError([Problem(("rules",), f"This community's rule set is {application.community.rules}.")])
    with editing(application, actor):
        _describe(application, project_of(study))
        application.site, application.flood = study.site.to_data(), study.flood.to_data()
        application.discharge = study.discharge.to_data() if study.discharge else {}
    for kind in KINDS.values():
        replace_parts(application=application, actor=actor, kind=kind, values=getattr(study, kind.key))


def is_surveyed(application: Application) -> bool:
    """Whether the chosen method needs cross sections."""
    return application.flood.get("method") in SURVEYED_METHODS


def needs_discharge(application: Application) -> bool:
    return is_surveyed(application) or application.flood.get("method") in ("pond", "burkham")


def site_sections(application: Application) -> list[CrossSection]:
    """Those that a work can be placed on."""
    flood = application.flood
    if flood.get("method") != "model":
        return [CrossSection.parse(row.data) for row in SECTIONS.rows(application)]
    row = PLANS.rows(application).filter(data__name=flood.get("existing_plan", "")).first()
    reaches = Plan.parse(row.data).reaches if row else ()
    return [
        each for reach in reaches if len(reaches) == 1 or reach.label == flood.get("reach") for each in reach.sections
    ]


def file_project(application: Application) -> None:
    """On submission, the draft's project becomes the one that staff see. The caller saves the application."""
    project = application.project
    for name in _PROJECT:
        setattr(application, name, getattr(project, name))
    UnsentProject.objects.filter(application=application).delete()
    Parcel.objects.filter(pk=application.parcel_id, on_file=False).update(on_file=True, address=application.address)


def _describe(application: Application, project: Project) -> None:
    parcel = parcel_numbered(application.community, project.parcel)
    address = project.address or parcel.public_address
    fields = {name: getattr(project, name) for name in _PROJECT} | {"parcel": parcel, "address": address}
    if application.submitted_at:
        UnsentProject.objects.update_or_create(application=application, defaults=fields)
    else:
        for name, value in fields.items():
            setattr(application, name, value)


def _follow_renamed_section(application: Application, old: str, new: str) -> None:
    for kind in (STRUCTURES, *WORKS):
        for row in kind.rows(application):
            if row.data.get("section") == old:
                row.data["section"] = new
                row.save()


@transaction.atomic
def import_study(*, applicant: User, community: Community, study: Study) -> Application:
    application = start(applicant=applicant, community=community, project=project_of(study))
    load_study(application=application, actor=applicant, study=study)
    return application
