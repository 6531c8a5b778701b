"""Importing parcels or FEMA's map, from the page, the API or the command. A file with a fault changes nothing."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

from django import forms
from django.db.models import Max, Min
from django.urls import reverse

from floodreview.accounts.models import User
from floodreview.communities.models import Community
from floodreview.jobs import running
from floodreview.jobs.models import Job
from floodreview.parcels import changes, land
from floodreview.parcels.models import MapEdition, parcels_on_file
from hydraulics.core.errors import InputError
from hydraulics.formats.gis import Lot, read_map, read_parcels
from hydraulics.formats.gis.layers import Report
from hydraulics.formats.gis.opening import Given
from hydraulics.maps.flood_map import Bounds, MapFeature
from hydraulics.maps.zones import Zone

KINDS = {"parcels": "Parcels", "zones": "FEMA's flood map"}
_COUNTED = {
    "zone": "Flood zones",
    "elevation": "Cross sections and BFE lines",
    "stream": "Stream lines",
    "panel": "Panels",
    "revision": "Map revisions",
}


class MapOptions(forms.Form):
    kind = forms.ChoiceField(label="The file holds", choices=KINDS.items())
    fema_community = forms.CharField(
        label="Your community's name or number on FEMA's map",
        help_text="The map is cut to it. If you leave this blank, a state's map is cut to your parcels.",
        required=False,
        max_length=120,
    )
    field = forms.CharField(
        label="Field of the parcel number or zone",
        help_text="Only if it has an unusual name. APN, PARCEL_ID, PIN and FLD_ZONE are among those found without it.",
        required=False,
        max_length=80,
    )
    system = forms.RegexField(
        r"(?ia)^(EPSG:)?\d{4,6}$",
        label="Coordinate system",
        help_text="Only if the file does not say: its EPSG code, such as 2223.",
        required=False,
        strip=True,
        error_messages={"invalid": "Give an EPSG code, such as 2223."},
    )


def import_map(
    job: Job,
    community: int,
    kind: str,
    field: str,
    system: str,
    files: dict[str, str],
    fema_community: str = "",
    ask: bool = True,
) -> str:
    """A new edition of the map goes on to a job of its own, which finds what it changes."""
    confirm = partial(running.confirm, job) if ask and not job.confirmed else None
    with running.upload_paths(files) as paths:
        work = Import(Community.objects.get(pk=community), paths, field, system, job.report, confirm)
        if kind == "parcels":
            job.message = work.parcels()
            return reverse("parcels-import-map")
        edition = work.flood_map(", ".join(files), fema_community)
    job.message = imported(edition)
    if changes.previous(edition):
        return start_comparing(job.user, edition).get_absolute_url()
    return reverse("parcels-import-map")


def start_comparing(user: User, edition: MapEdition) -> Job:
    title, back_url = "Finding what the new map changes", reverse("map-changes", args=[edition.community.slug])
    return running.enqueue(user, title, changes.find_changes, back_url, edition=edition.pk)


def imported(edition: MapEdition) -> str:
    return " ".join([in_words(edition.counts, " imported"), *edition.notes])


def in_words(counts: Mapping[str, int], done: str = "") -> str:
    listed = [(name, counts[kind]) for kind, name in _COUNTED.items() if counts.get(kind)]
    return " ".join(f"{name}{'' if index else done}: {count:,}." for index, (name, count) in enumerate(listed))


@dataclass(frozen=True)
class Import:
    community: Community
    given: Given
    field: str = ""
    system: str = ""
    report: Report | None = None
    confirm: Callable[[str], None] | None = None  # is shown what would be replaced, and raises to prevent it

    def parcels(self) -> str:
        lots = read_parcels(self.given, field=self.field, system=self.system, report=self.report)
        here = set(parcels_on_file([self.community.pk]).order_by().values_list("number", flat=True))
        first, tally = list[str](), Counter[str]()

        def checked() -> Iterator[Lot]:
            for lot in lots:
                tally.update(read=1, known=lot.number in here, addressed=bool(lot.address))
                first.extend([f"{lot.number} {lot.address}"] * (len(first) < 5))
                yield lot
            if not tally["addressed"]:
                lots.notes.append("The file gives no addresses. You can add them with “Import a table”.")
            if self.confirm and tally["known"]:
                replaced = "This replaces the outline, and any address or owner given, of parcels already here"
                self.confirm("\n\n".join([said("read"), "\n".join(first), f"{replaced}: {tally['known']:,}."]))

        def said(done: str) -> str:
            return " ".join([f"Parcels {done}: {tally['read']:,}.", *lots.notes])

        land.save_parcels(self.community, checked())
        return said("imported")

    def flood_map(self, source: str, fema_community: str = "") -> MapEdition:
        features = read_map(
            self.given,
            community=fema_community,
            parcels_extent=self._extent(),
            field=self.field,
            system=self.system,
            report=self.report,
        )
        counts, zones = Counter[str](), Counter[str]()

        def checked() -> Iterator[MapFeature]:
            for feature in features:
                counts[land.KIND_OF[type(feature)]] += 1
                zones.update([feature.label] if isinstance(feature, Zone) else [])
                yield feature
            if not zones:
                raise InputError(" ".join([*features.notes, "No flood zone was found, so nothing was imported."]))

        if self.confirm and (in_force := land.map_of(self.community.pk)):
            for _ in checked():
                pass
            self.confirm(self._preview(in_force, counts, zones, features.notes))
        return land.save_map(self.community, checked(), source=source, notes=features.notes)

    def _preview(self, in_force: MapEdition, counts: Counter[str], zones: Counter[str], notes: list[str]) -> str:
        paragraphs = [
            " ".join([in_words(counts, " read"), *notes]),
            "\n".join(f"{label}: {count:,}" for label, count in sorted(zones.items())),
            f"This replaces the whole map that {self.community} has in force ({in_force}), which is kept for the "
            f"permits that were issued under it. That map holds the following.\n{in_words(in_force.counts)}",
        ]
        if lost := [name.lower() for kind, name in _COUNTED.items() if in_force.counts.get(kind) and not counts[kind]]:
            paragraphs.append(f"The new map lacks what that one has: {', '.join(lost).replace('bfe', 'BFE')}.")
        return "\n\n".join(paragraphs)

    def _extent(self) -> Bounds | None:
        sides = self.community.parcels.aggregate(w=Min("west"), s=Min("south"), e=Max("east"), n=Max("north"))
        return None if sides["w"] is None else (sides["w"], sides["s"], sides["e"], sides["n"])
