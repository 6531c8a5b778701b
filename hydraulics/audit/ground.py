"""A study's sections over the community's terrain, each difference put down to one cause."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from hydraulics.audit.departures import ALONE_FT, TOGETHER_FT, Departure, Kind, Wetted
from hydraulics.audit.overlay import FITS_FT, Overlay, Place, Witnesses, median
from hydraulics.profiles.output import Key
from hydraulics.sections.boundary import Point
from hydraulics.study.document import Study
from hydraulics.study.facts import Facts
from hydraulics.study.floods import ModelFlood
from hydraulics.study.results import Results
from hydraulics.study.terrain_facts import TerrainFacts

_SHARED_BY = 0.7  # our own, as are the rest: a shift that this share of the sections show is the study's
_NATIONAL_DATUMS_FT = 8  # more than NGVD 29 and NAVD 88 differ by
_STRETCHED = 1.1


@dataclass
class Comparison:
    terrain: TerrainFacts
    stated_ft: float | None  # what the two datums add to the terrain's heights; None where nobody knows
    laid: dict[Key, Overlay] = field(default_factory=dict)  # each section that is compared, on its line as drawn
    shift_ft: float = 0  # what the sections as a whole stand above the terrain
    units: dict[Key, tuple[float, float]] = field(default_factory=dict)  # heights and stations, times the true ones
    misplaced: dict[Key, Place | None] = field(default_factory=dict)  # with where it fits, if anywhere
    partly: list[Key] = field(default_factory=list)  # the terrain holds under half of what the flood wets
    stretched: list[Key] = field(default_factory=list)
    shifted: dict[Key, float] = field(default_factory=dict)  # beyond `shift_ft`
    departures: dict[Key, list[Departure]] = field(default_factory=dict)

    @property
    def unexplained_ft(self) -> float:
        """The shift that the study's own datum does not account for."""
        return 0 if self.stated_ft is None else self.shift_ft - self.stated_ft

    @cached_property
    def overlays(self) -> dict[Key, Overlay]:
        """With the terrain brought to the level of the sections."""
        return {key: replace(each, shift_ft=self.shift_ft) for key, each in self.laid.items()}

    def showing(self, kind: Kind) -> dict[Key, list[Departure]]:
        found = {key: [each for each in row if each.kind == kind] for key, row in self.departures.items()}
        return {key: row for key, row in found.items() if row}


def datum_of(study: Study) -> str:
    """That of its sections."""
    return study.flood.datum if isinstance(study.flood, ModelFlood) else study.site.datum


def stated_shift_ft(facts: Facts, datum: str | None) -> float | None:
    """From the terrain's datum to this one. Where either is not named, they are taken to be the same."""
    if not (datum and facts.terrain and facts.terrain.datum):
        return None if datum == "assumed" else 0
    if "assumed" in (datum, facts.terrain.datum):
        return None
    answers = (facts, *facts.footprints.values())
    return next((ft for each in answers if (ft := each.shift_ft(facts.terrain.datum, datum)) is not None), None)


def laid_over(study: Study, terrain: TerrainFacts) -> dict[Key, Overlay]:
    """Each section of existing conditions that has terrain under it."""
    under = ((key, survey, terrain.under(survey)) for key, survey in study.surveys.items())
    laid = {key: Overlay(survey, line, terrain.cell_ft) for key, survey, line in under if line}
    return {key: each if each.station_unit else each.settled() for key, each in laid.items() if each.is_compared}


def compare(study: Study, results: Results, facts: Facts, datum: str | None) -> Comparison:
    """Each cause is looked for only in what those before it leave unexplained."""
    assert facts.terrain
    stated_ft, laid = stated_shift_ft(facts, datum), laid_over(study, facts.terrain)
    floods, decks = {(s.reach, s.name): s.existing.flood_wse_ft for s in results.all_sections}, _decks(study, results)
    found = Comparison(facts.terrain, stated_ft, laid, units=_units(laid, any_datum=stated_ft is None))
    rest = {key: each for key, each in laid.items() if key not in found.units}
    found.partly = [key for key, each in rest.items() if not Wetted(each, floods[key]).is_held]

    for level_ft in dict.fromkeys((stated_ft or 0, shift_ft(list(rest.values()), stated_ft))):
        places = {key: replace(each, shift_ft=level_ft).better_place() for key, each in rest.items()}
        found.misplaced |= {key: place for key, place in places.items() if place}
        rest = {key: each for key, each in rest.items() if key not in found.misplaced}
    # Where many lines are out of place, that is the likeliest cause of whatever the others show.
    levelled = {
        key: replace(each, shift_ft=each.median_ft) for key, each in rest.items() if each.shape_miss_ft > FITS_FT
    }
    unlike = [key for key, each in levelled.items() if Wetted(each, floods[key]).is_unlike()]
    is_astray = len(found.misplaced) + len(unlike) >= max(len(laid) / 3, 2)
    found.shift_ft = shift_ft([] if is_astray else list(rest.values()), stated_ft)
    if stated_ft is None and "assumed" not in (datum, facts.terrain.datum):
        found.stated_ft = 0 if abs(found.shift_ft) > _NATIONAL_DATUMS_FT else None

    for key in rest:
        overlay = found.overlays[key]
        if not is_astray and abs(own_ft := overlay.witnesses.shift_ft) >= ALONE_FT and _is_whole(overlay, own_ft):
            found.shifted[key], overlay = own_ft, replace(overlay, shift_ft=overlay.shift_ft + own_ft)
        if overlay.stretch > _STRETCHED and overlay.place.slid_ft is None:
            found.stretched.append(key)
        wetted = Wetted(overlay, floods[key], decks.get(key, ()))
        departures = list(wetted.departures())
        if departures and (is_astray or wetted.is_unlike()):
            found.misplaced[key] = None
        else:
            found.departures[key] = departures
    found.departures = dict(_borne_out(found.departures))
    return found


def _units(laid: Mapping[Key, Overlay], *, any_datum: bool) -> dict[Key, tuple[float, float]]:
    """What most sections show is taken to hold for all. Among sound lines, one of a third the length is only short."""
    found = {key: (each.height_unit(any_datum=any_datum) or 1, each.station_unit or 1) for key, each in laid.items()}
    height, station = (median([each[index] for each in found.values()]) for index in (0, 1))
    if found and (usual := (height, station)) != (1, 1) and usual in found.values():
        return dict.fromkeys(found, usual)
    return {key: unit for key, unit in found.items() if unit[0] != 1 or (unit[1] != 1 and _fits(laid[key]))}


def _fits(laid: Overlay) -> bool:
    return laid.shape_miss_ft <= 2 * FITS_FT


def shift_ft(overlays: Sequence[Overlay], stated_ft: float | None) -> float:
    """What the sections as a whole stand above the terrain. A slight or uneven departure from the stated is none."""
    from_ft = stated_ft or 0
    shifts = np.array([each.witnesses.less(from_ft).shift_ft for each in overlays])
    if np.isnan(usual_ft := median(shifts)):
        return from_ft
    # Along one channel the parts' medians are steadier than any one section's.
    steady = Witnesses(*map(median, np.transpose([each.witnesses for each in overlays])))
    by_parts_ft = steady.less(from_ft).shift_ft
    usual_ft = usual_ft if abs(usual_ft - by_parts_ft) < TOGETHER_FT else by_parts_ft
    gaps = np.abs([np.subtract(each.witnesses, from_ft + usual_ft) for each in overlays])
    is_shared = (np.fmin.reduce(gaps, axis=1) < max(TOGETHER_FT, abs(usual_ft) / 4)).mean() >= _SHARED_BY
    return from_ft + usual_ft * bool(stated_ft is None or (is_shared and abs(usual_ft) >= TOGETHER_FT))


def _is_whole(laid: Overlay, by_ft: float) -> bool:
    """Whether every part has moved by this much, allowing for a bed that lies deeper."""
    (left, channel, right), within_ft = laid.witnesses.less(by_ft), abs(by_ft) / 3
    return (
        not (abs(left) > within_ft or abs(right) > within_ft) and (channel if by_ft < 0 else abs(channel)) < within_ft
    )


def _borne_out(found: Mapping[Key, list[Departure]]) -> Iterator[tuple[Key, list[Departure]]]:
    """A slight departure counts where three sections in a row show it, or all that there are."""
    rows = list(found.values())
    shown = [{(each.kind, each.side) for each in row} for row in rows]
    count = min(3, len(rows))
    in_a_row = [set.intersection(*shown[first : first + count]) for first in range(len(rows) - count + 1) if count]
    for index, (key, row) in enumerate(found.items()):
        shared = set().union(*in_a_row[max(index - count + 1, 0) : index + 1])
        yield key, [each for each in row if each.by_ft >= ALONE_FT or (each.kind, each.side) in shared]


def _decks(study: Study, results: Results) -> dict[Key, list[Sequence[Point]]]:
    """The road at each crossing, for the sections on both its sides."""
    keys = [(each.reach, each.name) for each in results.all_sections]
    found: dict[Key, list[Sequence[Point]]] = {}
    for key, crossing in study.crossings(proposed=False).items():
        for beside in keys[keys.index(key) :][:2] if crossing.deck else ():
            found.setdefault(beside, []).append([(station, top) for station, top, _ in crossing.deck])
    return found
