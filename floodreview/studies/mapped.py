"""What the community's map says of a draft's site, and the parts of the draft that are filled in from it."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from django.utils import timezone
from shapely import Geometry

from floodreview.parcels import land
from floodreview.parcels.addresses import Address, address_key
from floodreview.parcels.answers import accepted_at, answer_in
from floodreview.parcels.models import Parcel
from floodreview.parcels.search import find_parcels
from floodreview.studies.drafts import WORKS
from floodreview.studies.models import Application
from hydraulics.core.dates import in_words
from hydraulics.core.errors import DocumentError, Problem
from hydraulics.core.units import SQFT_PER_ACRE
from hydraulics.maps.earth import Plane
from hydraulics.maps.site_facts import facts_from_map
from hydraulics.maps.statements import flood_from
from hydraulics.study.facts import Facts, MapUsed, OtherParcel
from hydraulics.study.map_answer import MapAnswer
from hydraulics.study.works import Work

_NO_ELEVATION = "The community's map gives no base flood elevation where the work stands. Choose another method."


def outline_of(community_id: int, parcel_number: str, address: str) -> Geometry | None:
    parcel = land.mapped_parcel(community_id, parcel_number)
    # A mistyped number must not take a site off the map, and a new lot lies within the one that it was split from.
    parcel = parcel or _at_address(community_id, address)
    return parcel.shape if parcel else None


def _at_address(community_id: int, address: str) -> Parcel | None:
    """A vacant lot's address is often only its street, which is not that of the street's one house."""
    found = find_parcels(community_id, address) if Address.of(address_key(address)).houses else []
    return found[0] if len(found) == 1 else None


def map_facts(community_id: int, parcel_number: str, address: str, works: Iterable[Work]) -> Facts:
    parcel = outline_of(community_id, parcel_number, address)
    if (edition := land.map_of(community_id)) is None:
        return Facts(**dict(accepted_at(community_id, parcel))) if parcel else Facts()
    used = MapUsed(edition=edition.pk, imported_on=timezone.localdate(edition.imported_at))
    other = None
    if (there := _at_address(community_id, address)) and there.shape not in (None, parcel):
        other = OtherParcel(**dict(answer_in(edition, there.shape)), number=there.number)
    facts = facts_from_map(partial(answer_in, edition), parcel, works)
    return facts.model_copy(update={"map": used, "at_address": other})


def governing_answer(application: Application) -> MapAnswer:
    """Of the work where the flood is highest, or cannot be told; and failing any, of the parcel."""
    works: list[Any] = [kind.inputs.parse(row.data) for kind in WORKS for row in kind.rows(application)]
    project = application.project
    facts = map_facts(application.community_id, project.parcel.number, project.address, works)
    answers = [facts.at(work) for work in works]
    unknown = [each for each in answers if each.no_bfe_because]
    known = sorted((each for each in answers if each.bfe), key=lambda each: -each.bfe.bfe_ft if each.bfe else 0)
    return next(iter([*unknown, *known, *(each for each in (facts, *answers) if each.zones)]), facts)


def lot_size(application: Application) -> dict[str, float]:
    """As a field of the `Site`."""
    parcel = land.mapped_parcel(application.community_id, application.project.parcel.number)
    if parcel is None or (shape := parcel.shape) is None:
        return {}
    return {"acres": max(round(Plane(shape).from_earth(shape).area / SQFT_PER_ACRE, 2), 0.01)}


def with_map(application: Application, site: dict[str, Any]) -> dict[str, Any]:
    """The Study's `site` and `flood`. The map's elevation is never the applicant's to write, so it is read anew."""
    answer, flood = governing_answer(application), application.flood
    site = site | {"paperwork": site["paperwork"] | _paperwork(answer, site["paperwork"])}
    if flood.get("method") == "map":
        flood = map_flood(application, flood)
        is_on_datum = flood["datum"] == site["datum"] or flood["datum_shift_ft"] is not None
        if answer.bfe and answer.bfe.floodway_bfe_ft and answer.stream_has_floodway and is_on_datum:
            mapped_ft = answer.bfe.floodway_bfe_ft + (flood["datum_shift_ft"] or 0)
            site["floodway_bfe_ft"] = max(mapped_ft, site.get("floodway_bfe_ft") or mapped_ft)
    return {"site": site, "flood": flood}


def map_flood(application: Application, given: Mapping[str, Any]) -> dict[str, Any]:
    """Of what is `given`, only a datum shift counts, and only where the map has none for the site's datum."""
    datum = application.site.get("datum", "")
    if (found := flood_from(governing_answer(application), datum)) is None:
        raise DocumentError([Problem(("flood",), _NO_ELEVATION)])
    is_needed = found["datum"] != datum and found["datum_shift_ft"] is None
    return found | {"datum_shift_ft": given.get("datum_shift_ft")} if is_needed else found


def _paperwork(answer: MapAnswer, given: dict[str, Any]) -> dict[str, str]:
    """What the applicant has left blank. A date goes only with its own panel."""
    found = {"map_datum": answer.bfe.datum} if answer.bfe and answer.bfe.datum else {}
    if answer.panels and given.get("map_panel", "") in ("", answer.panel):
        day = answer.panels[0].effective_on
        found |= {"map_panel": answer.panels[0].number, "map_date": in_words(day) if day else ""}
    return {name: value for name, value in found.items() if not given.get(name)}
