from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from floodreview.communities.models import Community
from floodreview.jobs.running import RefusedError
from floodreview.parcels import changes
from floodreview.parcels.importing import Import, imported
from hydraulics.core.errors import InputError


class Command(BaseCommand):
    help = "Import FEMA's flood map, or parcels, from files too large to upload. No preview is shown."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("community", help="Its name in page addresses, such as example-county-arizona.")
        parser.add_argument("files", nargs="+", type=Path, help="Zips, folders, geodatabases or layers.")
        parser.add_argument("--parcels", action="store_true", help="The files hold parcels.")
        parser.add_argument("--fema-community", default="", help="Its name or number on FEMA's map, to cut that to it.")
        parser.add_argument("--field", default="", help="Of the parcel number or zone, if it has an unusual name.")
        parser.add_argument("--system", default="", help="The EPSG code, if the files do not say.")

    def handle(self, community: str, files: list[Path], parcels: bool, **options: Any) -> None:
        if not (found := Community.objects.filter(slug=community).first()):
            known = ", ".join(Community.objects.values_list("slug", flat=True))
            raise CommandError(f"There is no community {community}. Name one of: {known}.", returncode=2)
        work = Import(found, files, options["field"], options["system"])
        try:
            if parcels:
                self.stdout.write(work.parcels())
                return
            edition = work.flood_map(", ".join(each.resolve().name for each in files), options["fema_community"])
            self.stdout.write(imported(edition))
            if changes.previous(edition):
                changes.compare(edition, lambda share: None)
                self.stdout.write(changes.in_words(edition))
        except (InputError, RefusedError) as error:
            raise CommandError(str(error), returncode=2) from None
