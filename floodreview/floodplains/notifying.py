"""The parcels that a proposal floods anew or more deeply. Their owners are the ones to notify."""

import csv
import io
from dataclasses import dataclass
from typing import Any

import shapely

from floodreview.parcels import land
from floodreview.parcels.models import Parcel
from floodreview.studies.models import Application
from hydraulics.core.units import hundredths
from hydraulics.formats.tables import as_spreadsheet_text
from hydraulics.maps.floodplain import Floodplain
from hydraulics.study.document import Study
from hydraulics.terrain.drawing import Drawing
from hydraulics.terrain.on_plan import Frame

MOST_LISTED = 2_000
_MOSTLY = 0.99

Touched = dict[str, Any]  # `parcels`, each a row of figures, and `gap`, which says what the list may lack


@dataclass(frozen=True)
class Neighbor:
    parcel: Parcel
    newly_flooded_sqft: int
    deeper_sqft: int
    rise_ft: float  # the greatest on it

    def record(self, *, for_staff: bool) -> dict[str, Any]:
        """Only staff are told who owns it."""
        parcel = self.parcel
        named = {"address": parcel.address, "owner": parcel.owner} if for_staff else {"address": parcel.public_address}
        figures = {"newly_flooded_sqft": self.newly_flooded_sqft, "deeper_sqft": self.deeper_sqft}
        return {"parcel": parcel.number, **named, **figures, "rise_ft": self.rise_ft}


def touched_by(
    drawing: Drawing, flood: Floodplain, frame: Frame, application: Application, study: Study
) -> Touched | None:
    """None where the work raises the flood nowhere. The site's own parcel is left out."""
    changed = [each for each in (flood.newly_flooded, flood.deepened) if not each.is_empty]
    if not (changed and drawing.change and hundredths(drawing.change.greatest_rise_ft) > 0):
        return None
    plane = frame.plane
    raised, rows, gap = shapely.GeometryCollection(changed), [], ""
    own, on_earth = land.mapped_parcel(application.community_id, study.site.parcel), plane.to_earth(raised)
    near = land.parcels_within(application.community_id, on_earth.bounds).only("outline")
    pieces, count, on_file_sqft = shapely.STRtree(shapely.get_parts(changed)), 0, 0
    for parcel in near.iterator(500):
        if not len(pieces.query(shape := plane.from_earth(parcel.shape), "intersects")):
            continue
        if (count := count + 1) > MOST_LISTED:
            gap = f"Over {MOST_LISTED:,} parcels are touched, and only that many are listed."
            break
        window = shape.buffer(1).bounds
        nearby = (
            shapely.make_valid(shapely.clip_by_rect(each, *window)) for each in (flood.newly_flooded, flood.deepened)
        )
        areas = [round(each.intersection(shape).area) for each in nearby]
        on_file_sqft += sum(areas)
        if parcel != own and any(areas) and (rise := hundredths(drawing.rise_ft(frame.from_plan(shape)))) > 0:
            rows.append([parcel.pk, *areas, float(rise)])
    if not count:
        gap = "The community has no parcels on file for this land, so its owners must be found another way."
    elif not gap and on_file_sqft < _MOSTLY * (flood.newly_flooded.area + flood.deepened.area):
        gap = "Some of that land is on no parcel that the community has on file, as a street or a channel may not be."
    return {"parcels": rows, "gap": gap}


def neighbors(touched: Touched | None) -> list[Neighbor]:
    """The greatest rise first."""
    rows = touched["parcels"] if touched else []
    parcels = Parcel.objects.in_bulk([row[0] for row in rows])
    found = [Neighbor(parcels[pk], *figures) for pk, *figures in rows if pk in parcels]
    return sorted(found, key=lambda each: (-each.rise_ft, each.parcel.number))


def as_csv(listed: list[Neighbor]) -> bytes:
    """For staff."""
    table = csv.writer(text := io.StringIO())
    table.writerow(["parcel", "address", "owner", "newly_flooded_sqft", "deeper_sqft", "rise_ft"])
    for each in listed:
        cells = each.record(for_staff=True).values()
        table.writerow(as_spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in cells)
    return text.getvalue().encode("utf-8-sig")
