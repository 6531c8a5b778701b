"""From files to a terrain that waits for its sender's word. A community's and an applicant's go the same way."""

import datetime
from collections.abc import Iterable
from functools import partial
from typing import Any
from uuid import uuid4

from django import forms
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone

from floodreview.accounts.models import User
from floodreview.communities.models import Community
from floodreview.jobs import running
from floodreview.jobs.models import Job, note_effect
from floodreview.terrain import stored
from floodreview.terrain.models import StoredTerrain, Upload
from hydraulics.core.datums import DATUMS
from hydraulics.core.errors import FieldError
from hydraulics.formats.terrain.stated import HEIGHT_UNITS, Stated

KEPT_FOR = datetime.timedelta(days=7)
SURVEY_LIMITS = {"most_cells": 400_000_000, "most_bytes": 1_000_000_000}
_FROM_FILE = ("", "As the files say")


class Answers(forms.Form):
    name = forms.CharField(
        label="Name", max_length=120, help_text="What reports will call it, such as “USGS lidar, 2021”."
    )
    flown_on = forms.DateField(
        label="Date flown or surveyed", required=False, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d")
    )
    height_unit = forms.ChoiceField(
        label="Unit of the heights",
        choices=[_FROM_FILE, *((key, name.capitalize()) for key, name in HEIGHT_UNITS.items())],
        required=False,
        help_text="Many files do not say. Then you are asked, because a guess could be wrong by a factor of three.",
    )
    datum = forms.ChoiceField(
        label="Vertical datum",
        choices=[_FROM_FILE, *DATUMS.items()],
        required=False,
        help_text="The level that the heights are measured from. Look in the description that came with the files.",
    )
    system = forms.CharField(
        label="Coordinate system",
        max_length=60,
        required=False,
        help_text="Only if the files name none: its EPSG code, such as 2223 for Arizona Central in feet.",
    )
    surface = forms.CharField(
        label="Surface",
        max_length=200,
        required=False,
        help_text="Only for a LandXML file that holds several: the name of the existing ground.",
    )

    def clean_flown_on(self) -> datetime.date | None:
        if (day := self.cleaned_data["flown_on"]) and day > timezone.localdate():
            raise forms.ValidationError("That day has not come yet.")
        return day


class CommunityAnswers(Answers):
    adds = forms.BooleanField(
        label="Add these tiles to the terrain in force, and do not replace it",
        required=False,
    )
    field_order = ["adds"]


def waiting(user: User, community: Community, application_id: int | None = None) -> Upload | None:
    return Upload.objects.filter(by=user, community=community, application=application_id).last()


def receive(
    user: User, community: Community, files: Iterable[UploadedFile], application_id: int | None = None
) -> Upload:
    """In place of any that this user had waiting here. Those that anyone left for a week are cleared away too."""
    places: dict[str, str] = {}
    for number, file in enumerate(files, 1):
        name = f"{number}/{file.name}" if file.name in places else str(file.name)
        places[name] = default_storage.save(f"terrain/waiting/{uuid4().hex}", file)
    own = Upload.objects.filter(by=user, community=community, application=application_id)
    for upload in own | Upload.objects.filter(at__lt=timezone.now() - KEPT_FOR):
        clear(upload)
    return Upload.objects.create(by=user, community=community, application_id=application_id, files=places)


@transaction.atomic
def answer(upload: Upload, form: Answers) -> dict[str, Any]:
    """What was read under the earlier answers no longer stands. Gives the arguments for `read`."""
    answers = {name: form.data.get(name, "").strip()[:300].replace("\0", "") for name in form.fields}
    if held := _held(upload.pk):
        _replace_read(held, None)
        held.answers = answers
        held.save()
    return {"upload": upload.pk, "answers": answers}


def read(job: Job, upload: int, answers: dict[str, Any], accept: bool = False) -> str:
    """With `accept`, a community's terrain goes into force unseen."""
    found = Upload.objects.filter(pk=upload).first()
    if not (found and all(map(default_storage.exists, found.files.values()))):  # a backup leaves them out
        raise running.RefusedError("Those files are no longer here. Choose them again.")
    form = CommunityAnswers(answers)
    form.full_clean()
    given = form.cleaned_data
    adds_to = stored.community_terrain(found.community_id) if given["adds"] and not found.application_id else None
    if given["adds"] and not (adds_to and adds_to.tiles.exists()):
        raise FieldError("There is no terrain of tiles in force to add these to.", "adds")
    stated = Stated(given["height_unit"] or None, given["system"], given["datum"] or None, given["surface"])
    with running.upload_paths(found.files) as paths:
        terrain = stored.keep(
            paths,
            stated,
            community=found.community,
            by=found.by,
            name=given["name"],
            flown_on=given["flown_on"],
            adds_to=adds_to,
            progress=job.report,
            **(SURVEY_LIMITS if found.application_id else {}),
        )
    with transaction.atomic():
        if not (held := _held(upload)) or held.answers != answers:  # cleared, or answered anew, meanwhile
            stored.discard(terrain)
            return job.back_url
        held.adds_to = adds_to
        _replace_read(held, terrain)
        note_effect(job.back_url)
        if accept:
            put_in_force(held, terrain.pk)
    return job.back_url


@transaction.atomic
def accepted(upload: Upload, seen: int | str) -> StoredTerrain:
    """Ends the upload and gives its terrain, which must be the one whose preview was `seen`."""
    if not (held := _held(upload.pk)) or not (terrain := held.read) or str(terrain.pk) != str(seen):
        raise running.RefusedError("That preview is out of date. Look at this one.")
    if held.adds_to and held.adds_to != stored.community_terrain(held.community_id):
        raise running.RefusedError("The terrain in force has changed since these tiles were read. Read them again.")
    held.read = None
    held.save()
    clear(held)
    return terrain


@transaction.atomic
def put_in_force(upload: Upload, seen: int | str) -> StoredTerrain:
    Community.objects.select_for_update(no_key=True).get(pk=upload.community_id)  # so that two additions take turns
    stored.put_in_force(terrain := accepted(upload, seen))
    return terrain


@transaction.atomic
def clear(upload: Upload) -> None:
    if held := _held(upload.pk):
        _replace_read(held, None)
        held.delete()
        for place in held.files.values():
            transaction.on_commit(partial(default_storage.delete, place), robust=True)


def _held(pk: int) -> Upload | None:
    return Upload.objects.select_for_update().filter(pk=pk).first()


def _replace_read(upload: Upload, terrain: StoredTerrain | None) -> None:
    earlier, upload.read = upload.read, terrain
    upload.save()
    if earlier:
        stored.discard(earlier)
