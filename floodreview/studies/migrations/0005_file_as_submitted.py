"""An edit that was never submitted moves out of the application's own fields, which staff see."""

import json
from typing import Any

from django.db import migrations


def file_as_submitted(apps: Any, editor: Any) -> None:
    applications, parcels = (
        apps.get_model("studies", "Application").objects,
        apps.get_model("parcels", "Parcel").objects,
    )
    revised = applications.filter(status__in=("changes-requested", "denied", "withdrawn")).exclude(
        submitted_revision=None
    )
    for each in revised.select_related("submitted_revision").iterator(100):
        study = json.loads(each.submitted_revision.study_json)
        parcel = parcels.filter(community=each.community_id, number=study["site"].get("parcel", "")).first()
        filed = {
            "title": study["title"],
            "description": study.get("description", ""),
            "address": study["site"].get("address", ""),
            "parcel_id": parcel.pk if parcel else each.parcel_id,
        }
        if (unsent := {name: getattr(each, name) for name in filed}) != filed:
            apps.get_model("studies", "UnsentProject").objects.create(application=each, **unsent)
            applications.filter(pk=each.pk).update(**filed)


class Migration(migrations.Migration):
    dependencies = [("studies", "0004_unsent_project")]
    operations = [migrations.RunPython(file_as_submitted, migrations.RunPython.noop)]
