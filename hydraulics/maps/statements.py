"""What a study would say of its site and its flood, were it to take everything from the map."""

from typing import Any

from hydraulics.maps.wording import accepted_source, bfe_source
from hydraulics.study.map_answer import CHECKED_ZONES, WHOLLY, MapAnswer


def site_from(answer: MapAnswer) -> dict[str, Any]:
    """Fields of a `Site`. Where a floodway takes only part of the place, the work is taken to keep out of it."""
    floodway = "inside" if answer.floodway_share >= WHOLLY else "outside" if answer.stream_has_floodway else "none"
    fields = {
        "zone": answer.zone if answer.zone in CHECKED_ZONES else None,
        "mapped_floodway": floodway if answer.zones and answer.stream_has_floodway is not None else None,
        "velocity_fps": answer.velocity_fps,
    }
    return {name: value for name, value in fields.items() if value}


def flood_from(answer: MapAnswer, datum: str) -> dict[str, Any] | None:
    """Fields of a `MapFlood`, for a site on this datum. None where the map gives no elevation on a known datum."""
    if not (bfe := answer.bfe) or not bfe.datum:
        return None
    return {
        "method": "map",
        "bfe_ft": bfe.bfe_ft,
        "upstream_bfe_ft": bfe.highest_ft if bfe.is_estimate else None,
        "source": bfe_source(answer)[:300],
        "datum": bfe.datum,
        "datum_shift_ft": None if bfe.datum == datum else answer.shift_ft(bfe.datum, datum),
    }


def accepted_flood_from(answer: MapAnswer, datum: str) -> dict[str, Any] | None:
    """Fields of a `PublishedFlood`, from the best available data."""
    if not ((best := answer.best_available) and best.bfe and best.bfe.datum):
        return None
    return {
        "method": "published",
        "bfe_ft": best.floors_from_ft,
        "source": accepted_source(best),
        "datum": best.bfe.datum,
        "datum_shift_ft": None if best.bfe.datum == datum else answer.shift_ft(best.bfe.datum, datum),
    }


def sheet_flow_from(answer: MapAnswer) -> dict[str, Any]:
    """Fields of a `SheetFlood`."""
    return {"method": "zone-ao"} | ({"depth_ft": answer.depth_ft} if answer.depth_ft else {"no_depth_number": True})
