"""One function for each thing that is done to a permit."""

import datetime
from typing import Annotated, Any

from django.core.files import File
from django.utils import timezone
from pydantic import create_model

from floodreview.accounts.models import User
from floodreview.permits import elevations, library
from floodreview.permits.models import Closing, Location, Permit, State
from floodreview.reviews import current, workflow
from floodreview.reviews.notices import announce
from floodreview.reviews.workflow import OutOfTurnError, Required, turn
from floodreview.studies import attachments, positions
from floodreview.studies.models import Application, Verb
from hydraulics.core.dates import in_words
from hydraulics.core.datums import DATUMS, Datum
from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.inputs import Elevation, Inputs, Name, Number, Prose, Source, Station, ask, between
from hydraulics.core.units import hundredths
from hydraulics.criteria.findings import Outcome
from hydraulics.maps.reaches import stream_key

_LONGEST_EXTENSION_DAYS = 3 * 366


class Place(Inputs):
    stream: Name = ask("Stream", "Studies on streams of the same name are compared.")
    station_ft: Station | None = ask(
        "Station of the site (ft)",
        "Feet upstream from a point that the community always uses, such as the mouth or the town line. "
        "It is compared only with other typed stations, never with the map's.",
        default=None,
    )


class Extending(Inputs):
    until: datetime.date = ask("New expiry date")
    reasons: Required = ask("Reasons")


class Survey(Inputs):
    """`survey_inputs` adds a field for each of a permit's elevations."""

    surveyor: Source = ask("Certified by", "The surveyor or engineer, with their state and license number.")
    surveyed_on: datetime.date = ask("Surveyed on")
    datum: Datum = ask("Vertical datum")
    datum_shift_ft: Annotated[Number, between(-30_000, 30_000)] | None = ask(
        "Datum shift (ft)", "Only on another datum than the permit's: what to add to reach it.", default=None
    )


class Close(Inputs):
    survey: int = ask("Survey")  # so that nobody closes on one that they have not seen
    reasons: Prose = ask("Reasons", "Required if an elevation is not checked or needs your judgement.", default="")


def survey_inputs(permit: Permit) -> type[Survey]:
    fields: dict[str, Any] = {}
    for index, finding in enumerate(permit.permitted):
        least = elevations.least_ft(finding)
        hint = "" if least is None else f"The permit requires {hundredths(least)} ft or higher."
        fields[f"elevation_{index}"] = (Elevation | None, ask(f"{finding.heading} (ft)", hint, default=None))
    return create_model("Survey", __base__=Survey, **fields)


def open_permit(application: Application) -> Permit:
    """One that is in force or has expired: work done in time can still be closed out."""
    permit = Permit.listed().filter(application=application).first()
    if permit is None or permit.state not in (State.OPEN, State.EXPIRED):
        raise OutOfTurnError("This application has no open permit.")
    return permit


def locate(*, application: Application, actor: User, given: Place) -> None:
    with turn(workflow.LOCATE, application, actor):
        typed = " ".join(given.stream.split())
        known = {stream.casefold(): stream for stream in library.streams(application.community_id)}
        place: dict[str, Any] = {"stream": known.get(typed.casefold(), typed), "station_ft": given.station_ft}
        mapped = application.submitted_revision and positions.place_of(application.submitted_revision)
        place["overrules_map"] = bool(mapped and stream_key(mapped.stream) not in ("", stream_key(typed)))
        current.mark_neighbors(application)
        location, _ = Location.objects.update_or_create(application=application, defaults=place)
        current.mark_neighbors(application)
        application.record(Verb.LOCATED, actor, note=str(location))
    current.catch_up_beside(application, actor)


def extend(*, application: Application, actor: User, given: Extending) -> None:
    with turn(workflow.EXTEND, application, actor):
        permit = open_permit(application)
        if given.until <= (least := max(permit.expires_on, timezone.localdate())):
            raise FieldError(f"Choose a date after {in_words(least)}.", "until")
        if (given.until - least).days > _LONGEST_EXTENSION_DAYS:
            raise FieldError(
                "That is more than 3 years on, and an extension cannot be undone. Check the year.", "until"
            )
        permit.extensions.create(by=actor, name=actor.name, until=given.until, reasons=given.reasons)
        announce(application, Verb.EXTENDED, actor, note=f"Until {in_words(given.until)}. {given.reasons}")


def give_as_built(*, application: Application, actor: User, given: Survey, certificate: File | None = None) -> None:
    with turn(workflow.AS_BUILT, application, actor):
        permit = open_permit(application)
        datum = permit.base_flood.datum
        if not permit.issued_on <= given.surveyed_on <= timezone.localdate():
            cause = (
                f"The survey must be dated between {in_words(permit.issued_on)}, when the permit was issued, and today."
            )
            raise FieldError(cause, "surveyed_on")
        if (given.datum != datum) != (given.datum_shift_ft is not None):
            cause = f"The permit's datum is {DATUMS[datum]}. Give a shift for a survey on another, and only then."
            raise FieldError(cause, "datum_shift_ft")
        surveyed = [getattr(given, f"elevation_{index}") for index in range(len(permit.permitted))]
        findings = [
            elevations.judge(permitted, None if ft is None else ft + (given.datum_shift_ft or 0))
            for permitted, ft in zip(permit.permitted, surveyed, strict=True)
        ]
        attached, topic = None, "As-built certificate"
        try:
            if certificate:
                attached = attachments.attach(application=application, actor=actor, upload=certificate, topic=topic)
        except InputError as error:
            raise FieldError(str(error), "certificate") from None
        survey = permit.surveys.create(
            by=actor,
            name=actor.name,
            elevations=[finding.model_dump(mode="json") for finding in findings],
            certificate=attached,
            **given.model_dump(include=set(Survey.model_fields)),
        )
        announce(application, Verb.AS_BUILT, actor, note=f"Against the permit: {survey.outcome.label.lower()}.")


def close(*, application: Application, actor: User, given: Close) -> None:
    with turn(workflow.CLOSE, application, actor):
        permit = open_permit(application)
        survey = permit.last_survey
        if survey is None or survey.pk != given.survey:
            raise OutOfTurnError("A permit is closed on its newest as-built survey. Read that first.")
        if survey.outcome == Outcome.FAILS:
            raise OutOfTurnError("The work is lower than the permit allows, so the permit cannot be closed.")
        if survey.outcome != Outcome.MEETS and not given.reasons:
            raise FieldError("Some elevations are not confirmed. Say why you close despite them.", "reasons")
        Closing.objects.create(permit=permit, survey=survey, by=actor, name=actor.name, reasons=given.reasons)
        announce(application, Verb.CLOSED, actor, note=given.reasons)
