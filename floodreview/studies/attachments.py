"""Files that go with an application: plans, other permits, certificates. They are kept, and never opened."""

import hashlib
import secrets

from django.core.exceptions import PermissionDenied
from django.core.files import File
from django.db import transaction
from django.db.models import F, Q, QuerySet

from floodreview.accounts.models import User
from floodreview.jobs.running import RefusedError
from floodreview.studies.models import EDITABLE, Application, Attachment, Removal
from hydraulics.core.errors import InputError

MOST_MB = 25
MOST_FILES = 200


def visible_attachments(application: Application, user: User) -> QuerySet[Attachment]:
    kept = application.attachments.filter(removal__isnull=True)
    if application.applicant_id == user.pk:
        return kept
    return kept.filter(Q(in_draft=False) | Q(at__lte=F("application__submitted_at")))


def attach(*, application: Application, actor: User, upload: File, topic: str = "", note: str = "") -> Attachment:
    if not Application.objects.visible_to(actor).filter(pk=application.pk).exists():
        raise PermissionDenied("Only the applicant and the community's staff may attach a file.")
    if not 0 < upload.size <= MOST_MB * 1_000_000:
        raise InputError(f"The file is larger than {MOST_MB} MB." if upload.size else "The file is empty.")
    digest = hashlib.sha256()
    for chunk in upload.chunks():
        digest.update(chunk)
    with transaction.atomic():
        application.refresh_from_db(from_queryset=Application.objects.select_for_update())
        if application.attachments.filter(by=actor).count() >= MOST_FILES:
            raise InputError(f"One person may attach {MOST_FILES} files to an application, and you have.")
        attachment = Attachment(
            application=application,
            by=actor,
            name=actor.name,
            code=secrets.token_hex(10),
            filename="".join(filter(str.isprintable, upload.name or ""))[-120:] or "file",
            size=upload.size,
            sha256=digest.hexdigest(),
            topic=topic,
            note=note,
            in_draft=application.applicant_id == actor.pk and application.status in EDITABLE,
        )
        attachment.file.save(attachment.code, upload)
    return attachment


@transaction.atomic
def remove(*, attachment: Attachment, actor: User) -> None:
    attachment.application.refresh_from_db(from_queryset=Application.objects.select_for_update())
    if attachment.by_id != actor.pk:
        raise PermissionDenied("Only the person who attached a file may remove it.")
    if attachment.is_sent:
        raise RefusedError("That file is part of the record now. Attach a corrected one instead.")
    Removal.objects.get_or_create(attachment=attachment, defaults={"by": actor, "name": actor.name})
