"""The map's answer in plain sentences, for the command, the pages and the letter."""

from collections.abc import Iterator

from hydraulics.core.dates import in_words
from hydraulics.core.datums import DATUMS
from hydraulics.core.inputs import Output
from hydraulics.core.units import hundredths, plain
from hydraulics.core.words import percent, some
from hydraulics.study.map_answer import CHECKED_ZONES, WHOLLY, AcceptedAnswer, MapAnswer, MapDocument, MappedZone

_BASE_FLOOD = "the flood that has a 1% chance of coming in any year"
_COASTAL = "a coastal high hazard area, where waves come with the flood"
_NOT_SAID = " The map alone does not say how high to build."
_MEANINGS = {
    "VE": _COASTAL,
    "V": _COASTAL,
    "AE": f"land reached by {_BASE_FLOOD}, for which FEMA gives elevations",
    "AH": f"land where {_BASE_FLOOD} lies in shallow ponds",
    "AO": f"land where {_BASE_FLOOD} runs as a shallow sheet",
    "A": f"land reached by {_BASE_FLOOD}, for which FEMA gives no elevation",
    "AR": "land behind a levee or other flood protection that is being restored",
    "A99": "land that a levee or other flood protection under construction will protect",
    "D": "land whose flood hazard has not been determined",
    "X": "land outside FEMA's special flood hazard area, which can still flood",
}


class RequiredHeight(Output):
    """Of a new house's lowest floor."""

    elevation_ft: float | None = None
    sure_ft: float | None = None  # were the flood as high as the upstream line, where that is higher
    above_ground_ft: float | None = None
    basis: str = ""
    citation: str = ""


def headline(answer: MapAnswer, height: RequiredHeight, from_accepted: RequiredHeight | None = None) -> str:
    said, best = _femas_headline(answer, height), answer.best_available
    study = "A study that the community accepted, which is not FEMA's,"
    if in_floodway := max((each.floodway_share for each in answer.accepted), default=0):
        return f"{said} {study} puts {'it' if in_floodway >= WHOLLY else 'part of it'} in a floodway."
    if best and best.bfe and from_accepted and (floor_ft := from_accepted.elevation_ft) is not None:
        floor = f"{hundredths(floor_ft)} ft {DATUMS[best.bfe.datum or '']} or higher"
        return f"{said.removesuffix(_NOT_SAID)} {study} puts a new house's lowest floor at {floor}."
    return f"{said} {study} shows flooding here." if any(each.share for each in answer.accepted) else said


def _femas_headline(answer: MapAnswer, height: RequiredHeight) -> str:
    """A height that is given for one zone must not be taken for that of another on the same place."""
    has_height = height.elevation_ft is not None or height.above_ground_ft is not None
    served = ("X", answer.zone, *("AE", "AH") * (height.elevation_ft is not None))
    others = [*dict.fromkeys(f"Zone {each.zone}" for each in answer.zones if each.zone not in served)]
    said = _zone_headline(answer, height)
    return said + f" Other rules hold for the part in {some(others)}." * bool(has_height and others)


def _zone_headline(answer: MapAnswer, height: RequiredHeight) -> str:
    if not answer.zones:
        return "There is no flood map for this place, so its flood zone is not known."
    is_dry = answer.zone == "X" and not answer.in_floodway  # some maps carry a floodway into shaded Zone X
    if is_dry and answer.unmapped:
        left_out = percent(answer.unmapped)
        return f"The map leaves out {left_out} of this place, whose zone is not known. The rest is in Zone X."
    if is_dry:
        return "This place is in Zone X, outside FEMA's special flood hazard area."
    share = sum(each.share for each in answer.zones if each.zone == answer.zone)
    said = f"{'This place' if share >= WHOLLY else 'Part of this place'} is in Zone {answer.zone}"
    if answer.in_floodway:
        said += f", {'in' if answer.floodway_share >= WHOLLY else 'and partly in'} the floodway"
    if answer.zone not in CHECKED_ZONES:
        return f"{said}. Ask the floodplain administrator how high to build."
    if answer.floodway_share >= WHOLLY:
        return f"{said}, where building is allowed only if an engineer shows that it raises the flood not at all."
    if height.elevation_ft is not None and answer.bfe:
        floor = f"{hundredths(height.elevation_ft)} ft{_on_datum(answer)} or higher"
        said += f". A new house's lowest floor must be at {floor}{', by estimate' * answer.bfe.is_estimate}."
        if height.sure_ft is not None:
            said += f" FEMA's study may put that as high as {hundredths(height.sure_ft)} ft."
        return said
    if height.above_ground_ft is not None and answer.zone == "AO":
        above = f"{plain(height.above_ground_ft)} ft above the highest ground beside it"
        unless = "" if answer.depth_ft else ", or higher if FEMA's printed map gives a depth that this copy lacks"
        return f"{said}. A new house's lowest floor must be at least {above}{unless}."
    return f"{said}.{_NOT_SAID}"


def rows(
    answer: MapAnswer, height: RequiredHeight | None = None, from_accepted: RequiredHeight | None = None
) -> Iterator[tuple[str, str]]:
    if answer.zones:
        yield "Flood zone", _zones(answer)
        yield "Floodway", _floodway(answer)
        if flood := _bfe(answer):
            yield "Base flood elevation", flood
        if any(each.zone == "AO" for each in answer.zones):
            depth = (
                f"The map gives {plain(answer.depth_ft)} ft"
                if answer.depth_ft
                else "This copy of the map gives no depth"
            )
            speed = f", and a velocity of {plain(answer.velocity_fps)} ft/s" if answer.velocity_fps else ""
            check = "" if answer.depth_ft else " Look for one on FEMA's printed map, since it sets the height."
            yield "Flood depth", f"{depth} in Zone AO{speed}.{check}"
        if height:
            yield "Required height", " ".join(_height(answer, height))
    else:
        yield "Flood zone", "Not known. That does not mean that the place is safe. Ask the floodplain administrator."
    yield from _accepted_rows(answer, from_accepted)
    if answer.panels:
        yield "Map panel", f"{_listed(answer.panels)}."
    elif answer.zones:
        yield "Map panel", "This copy of the map has no panel here."
    if answer.lomrs:
        yield "Map revisions", f"Revised by Letter of Map Revision {_listed(answer.lomrs)}."
    if answer.bfe and answer.datum_shift_ft is not None:
        shift = f"{abs(hundredths(answer.datum_shift_ft))} ft {'higher' if answer.datum_shift_ft > 0 else 'lower'}"
        yield "Datum shift", f"Elevations on NAVD 88 read {shift} than on NGVD 29, by FEMA's average for the county."


def _accepted_rows(answer: MapAnswer, height: RequiredHeight | None) -> Iterator[tuple[str, str]]:
    if not answer.accepted:
        return
    first = answer.accepted[0]
    inside = f"{percent(first.share).capitalize()} of the place is in" if first.share else "The place is outside"
    said = f"{inside} the floodplain of the study accepted with permit {first.permit} on {in_words(first.issued_on)}. "
    yield "Accepted floodplain (not FEMA's)", f"{said}It is the best available data, and does not change FEMA's zone."
    if floodways := [each for each in answer.accepted if each.floodway_distance_ft is not None]:
        near = min(floodways, key=lambda each: (-each.floodway_share, each.floodway_distance_ft))
        said = f"The floodway of permit {near.permit} is {max(near.floodway_distance_ft or 0, 1):,.0f} ft away."
        if near.floodway_share:
            said = f"{percent(near.floodway_share).capitalize()} of the place is in the floodway of permit "
            said += f"{near.permit}, the strip that is kept open to carry the flood."
        yield "Accepted floodway (not FEMA's)", said
    said = f"The study of permit {first.permit} gives none here. The place is past its last cross section."
    if bfe := first.bfe:
        said = f"About {plain(bfe.bfe_ft)} ft {DATUMS[bfe.datum or '']}, between two cross sections of the study "
        said += f"of permit {first.permit}."
        if bfe.floodway_bfe_ft:
            said += f" With its floodway it is {plain(bfe.floodway_bfe_ft)} ft, and floors are set from that."
        said += " That study reaches only part of the place, and the flood may be higher on the rest." * (
            not first.covers_all
        )
    yield "Accepted elevation (not FEMA's)", said
    if height and height.elevation_ft is not None:
        said = f"A new house's lowest floor must be at {hundredths(height.elevation_ft)} ft or higher, by the study of "
        yield "Height from that study (not FEMA's)", f"{said}permit {first.permit} and {height.citation}."


def accepted_source(accepted: AcceptedAnswer) -> str:
    """To cite in a study."""
    said = f"The study accepted with permit {accepted.permit} on {in_words(accepted.issued_on)}"
    return said + ", with its floodway" * bool(accepted.bfe and accepted.bfe.floodway_bfe_ft) + " (not FEMA's)"


def in_brief(answer: MapAnswer) -> str:
    """For one of several footprints."""
    if not answer.zones:
        return "It is not on the map."
    shares = zone_shares(answer)
    said = f"{shares[0].upper()}{shares[1:]}."
    if answer.floodway_distance_ft:
        said += f" The floodway is {max(answer.floodway_distance_ft, 1):,.0f} ft away."
    if bfe := answer.bfe:
        said += f" The base flood is at {'about ' * bfe.is_estimate}{plain(float(hundredths(bfe.bfe_ft)))} ft"
        said += f"{_on_datum(answer)}{f', {bfe.between}' * bfe.is_estimate}."
    for each in answer.accepted[:1]:
        said += f" The study accepted with permit {each.permit}, which is not FEMA's, "
        said += f"gives about {plain(each.bfe.bfe_ft)} ft here" if each.bfe else "shows flooding here"
        said += ", and puts it in a floodway." if each.floodway_share else "."
    return said


def bfe_source(answer: MapAnswer) -> str:
    """To cite in a study."""
    assert answer.bfe
    panel = f"FEMA's map, panel {_listed(answer.panels[:1])}" if answer.panels else "FEMA's map"
    return f"{panel}: {f'an estimate {answer.bfe.between}' if answer.bfe.is_estimate else 'the figure for the zone'}"


def zone_shares(answer: MapAnswer) -> str:
    parts = [f"{percent(each.share)} is in {_zone_name(each)}" for each in answer.zones]
    parts += [f"{percent(answer.unmapped)} is not mapped"] * bool(answer.unmapped)
    return ", ".join(parts[:-1]) + f"{', and ' * (len(parts) > 1)}{parts[-1]}"


def _zone_name(zone: MappedZone) -> str:
    subtype = zone.subtype.lower().replace(" pct", "%")
    if zone.floodway:
        return f"the Zone {zone.zone} floodway" + f" ({subtype})" * (subtype not in ("", "floodway"))
    return f"Zone {zone.zone}" + f" ({subtype})" * bool(subtype)


def _zones(answer: MapAnswer) -> str:
    shares = zone_shares(answer)
    return f"{shares[0].upper()}{shares[1:]}. Zone {answer.zone} is {_MEANINGS[answer.zones[0].zone]}."


def _floodway(answer: MapAnswer) -> str:
    meaning = "The floodway is the strip along a stream that is kept open to carry the flood."
    if answer.in_floodway:
        local = any(each.floodway and each.subtype not in ("", "FLOODWAY") for each in answer.zones)
        share = percent(answer.floodway_share).capitalize()
        return f"{share} of the place is in it. {meaning}" + " This kind may have local rules of its own." * local
    if answer.floodway_distance_ft is None:
        return "The map shows none within half a mile."
    return f"The nearest is {max(answer.floodway_distance_ft, 1):,.0f} ft away. {meaning}"


def _bfe(answer: MapAnswer) -> str:
    if answer.no_bfe_because:
        return f"Not given. {answer.no_bfe_because} Read it from the profile in FEMA's Flood Insurance Study."
    if not (bfe := answer.bfe):
        return "FEMA gives none in Zone A." * (answer.zone == "A")
    figure = f"{plain(float(hundredths(bfe.bfe_ft)))} ft{_on_datum(answer)}"
    unknown = " The map does not name its datum." * (bfe.datum is None)
    if not bfe.is_estimate:
        return f"{figure}, the map's figure for the whole zone.{unknown}"
    return (
        f"About {figure}{', where it is highest' * bool(bfe.lowest_line)}. This is an estimate {bfe.between}. "
        f"The profile in FEMA's Flood Insurance Study governs.{unknown}"
    )


def _height(answer: MapAnswer, height: RequiredHeight) -> Iterator[str]:
    zones = {each.zone for each in answer.zones}
    if answer.zone not in CHECKED_ZONES:
        yield f"None is given, since FloodReview does not check the rules of Zone {answer.zone}."
        return
    if height.elevation_ft is not None:
        floor = f"{hundredths(height.elevation_ft)} ft{_on_datum(answer)}"
        yield f"The lowest floor must be at {floor} or higher: {height.basis}."
        if height.sure_ft is not None:
            yield f"A floor at {hundredths(height.sure_ft)} ft does not depend on the estimate."
    elif answer.no_bfe_because or answer.bfe:
        yield "It follows from the base flood elevation, once that is read from FEMA's study."
    if height.above_ground_ft is not None:
        above = f"{plain(height.above_ground_ft)} ft above the highest natural ground beside the building"
        yield f"In Zone AO the lowest floor must be at least {above}."
    if "A" in zones and answer.best_available:
        yield "FEMA's map gives none in Zone A. The accepted study below gives one."
    elif "A" in zones:
        yield "In Zone A the base flood elevation must be found first. The application offers ways to do that."
    if answer.zone == "X":
        yield "FEMA's rules set none in Zone X. The community may have rules of its own for washes and drainage."
    if height.citation:
        yield f"That is for a new house, under {height.citation}."
    for zone in sorted(zones - set(CHECKED_ZONES)):
        yield f"None is given for the part in Zone {zone}, whose rules FloodReview does not check."


def _on_datum(answer: MapAnswer) -> str:
    return f" {DATUMS[answer.bfe.datum]}" if answer.bfe and answer.bfe.datum else ""


def _listed(documents: tuple[MapDocument, ...]) -> str:
    return "; ".join(
        each.number + (f", effective {in_words(each.effective_on)}" if each.effective_on else "") for each in documents
    )
