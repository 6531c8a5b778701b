from itertools import islice
from typing import Any

from django.db import migrations

from floodreview.parcels.addresses import address_key


def key_the_addresses(apps: Any, schema_editor: Any) -> None:
    """A parcel with an application may have the address that its applicant typed, so it waits for the next import."""
    parcels = apps.get_model("parcels", "Parcel").objects.filter(on_file=True).exclude(address="")
    rows = iter(list(parcels.exclude(applications__submitted_at__isnull=False).values_list("address", "pk")))
    with schema_editor.connection.cursor() as cursor:
        while batch := [(address_key(address), pk) for address, pk in islice(rows, 2000)]:
            cursor.executemany("UPDATE parcels_parcel SET address_key = %s WHERE id = %s", batch)


class Migration(migrations.Migration):
    dependencies = [("parcels", "0006_address_key"), ("studies", "0005_file_as_submitted")]

    operations = [migrations.RunPython(key_the_addresses, migrations.RunPython.noop)]
