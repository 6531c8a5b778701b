"""FEMA's download for a county or a state, or any of its layers, as the features of a flood map."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, partial
from typing import NamedTuple

import shapely
from shapely import Geometry

from hydraulics.core.errors import InputError
from hydraulics.formats.gis import fema_values as values
from hydraulics.formats.gis.fema_layers import ZONE_FIELDS, Layers, find_layers, studies_in
from hydraulics.formats.gis.fema_values import said
from hydraulics.formats.gis.layers import Layer, Reading, Report, Row, key, parts_of
from hydraulics.formats.gis.opening import Given, open_layers
from hydraulics.maps.flood_map import Bounds, ElevationLine, MapFeature, MapRevision, Panel, StreamLine
from hydraulics.maps.zones import Zone

_AREAS_MARGIN_DEGREES = 0.02  # over a mile, so that a floodway just outside is still measured to
_LINES_MARGIN_DEGREES = 0.09  # so that the next line up or down a stream still brackets a place at the edge
_MOST_UNCUT_ZONES = 100_000
_FIELDS = (
    "dfirmid zonesubty zonesubtype floodway staticbfe depth velocity velunit lenunit vdatum wselreg elev xslnid xsltr "
    "wtrnm streamstn firmpan paneltyp pnpreason effdate caseno status"
)


@dataclass(frozen=True)
class Cut:
    """The place to which a map is cut, with a margin, and the sentence that says so."""

    bounds: Bounds
    note: str = ""

    def window(self, margin: float) -> Bounds:
        west, south, east, north = self.bounds
        return max(west - margin, -180), max(south - margin, -90), min(east + margin, 180), min(north + margin, 90)


def read_map(
    given: Given,
    *,
    within: Geometry | None = None,
    community: str = "",
    parcels_extent: Bounds | None = None,
    field: str = "",
    system: str = "",
    report: Report | None = None,
) -> Reading[MapFeature]:
    """The map around `within`, or around the `community` of this name or number, or else all of it.

    With neither, a state's map is cut to `parcels_extent`. `field` names the zone's field, if that is unusual.
    """

    def read(notes: list[str]) -> Iterator[MapFeature]:
        with open_layers(given) as opened:
            layers = find_layers(opened, field)
            if within is not None:
                cut: Cut | None = Cut(tuple(shapely.bounds(within).tolist()))
            else:
                cut = _community(layers, community, system) if community else _of_a_state(layers, parcels_extent)
            yield from _Download(layers, field, system, cut, notes).features(report)

    return Reading(read)


def _community(layers: Layers, wanted: str, system: str) -> Cut:
    def plain(name: str) -> str:
        return key(re.sub(r"(?i)\b(city|town|village|borough|township) of\b|\bunincorporated( areas?)?\b", "", name))

    if not layers["S_POL_AR"]:
        raise InputError(
            f"The map has no layer of communities (S_POL_AR) in which to find “{wanted}”. Leave that blank."
        )
    areas = [
        (row["cid"], row["polname1"], shapely.envelope(area))
        for layer in layers["S_POL_AR"]
        for row in layer.rows(["cid", "polname1"], system)
        if (area := row.outline)
    ]
    found = [each for each in areas if key(wanted).zfill(6) == key(each[0]).zfill(6) or key(wanted) == key(each[1])]
    found = found or [each for each in areas if plain(wanted) == plain(each[1])]
    names = {number: f"{name} ({number})" for number, name, _ in found}
    if len(names) > 1:
        raise InputError(f"“{wanted}” may be {' or '.join(list(names.values())[:12])}. Give its number.")
    if not names:
        known = {plain(name): f"{name} ({number})" for number, name, _ in areas}
        near = ", ".join(known[each] for each in get_close_matches(plain(wanted), known, 5, 0.0))
        raise InputError(f"The map has no community “{wanted}”. The nearest names in it are: {near or 'none'}.")
    whole = shapely.total_bounds([envelope for *_, envelope in found]).tolist()
    return Cut(tuple(whole), f"The map is cut to a rectangle around {names.popitem()[1]}, with a margin of a mile.")


def _of_a_state(layers: Layers, parcels_extent: Bounds | None) -> Cut | None:
    """A county's own download is kept whole."""
    zones = layers["S_FLD_HAZ_AR"]
    if not any(each.is_geodatabase or len(studies_in(each)) > 1 for each in zones):
        return None
    if parcels_extent:
        return Cut(parcels_extent, "The map is cut to a rectangle around your parcels, with a margin of a mile.")
    if (count := sum(each.contents.count for each in zones)) > _MOST_UNCUT_ZONES:
        raise InputError(f"This map has {count:,} flood zones. Name your community, or import its parcels first.")
    return None


class _Study(NamedTuple):
    datum: str = ""
    shift_ft: float | None = None


class _Download:
    def __init__(self, layers: Layers, field: str, system: str, cut: Cut | None, notes: list[str]) -> None:
        self.layers, self.field, self.system, self.cut, self.notes = layers, field, system, cut, notes
        self.tally = Counter[str]()  # of the features that each note is about
        self.is_metric = cache(self._is_metric)
        self.studies = dict(self._studies())
        self.with_floodway = self._with_floodway()

    def features(self, report: Report | None) -> Iterator[MapFeature]:
        makers: dict[str, tuple[Callable[[Layer, Row], MapFeature | None], float]] = {
            "S_FLD_HAZ_AR": (self._zone, _AREAS_MARGIN_DEGREES),
            "S_XS": (self._section, _LINES_MARGIN_DEGREES),
            "S_BFE": (self._bfe_line, _LINES_MARGIN_DEGREES),
            "S_PROFIL_BASLN": (partial(_stream, True), _LINES_MARGIN_DEGREES),
            "S_WTR_LN": (partial(_stream, False), _LINES_MARGIN_DEGREES),
            "S_FIRM_PAN": (_panel, _AREAS_MARGIN_DEGREES),
            "S_LOMR": (_revision, _AREAS_MARGIN_DEGREES),
        }
        work = [(kind, layer) for kind in makers for layer in self.layers[kind]]
        weights = [(1 + layer.contents.count) * (20 if kind == "S_FLD_HAZ_AR" else 1) for kind, layer in work]
        made = Counter[str]()
        for index, (kind, layer) in enumerate(work):
            make, margin = makers[kind]
            told = report and partial(_tell, report, sum(weights[:index]), weights[index], sum(weights))
            fields = [*_FIELDS.split(), key(self.field), *ZONE_FIELDS]
            for row in layer.rows(fields, self.system, self.cut.window(margin) if self.cut else None, told):
                if feature := make(layer, row):
                    made[kind] += 1
                    yield feature
        if not self.layers["S_FLD_HAZ_AR"]:
            self.notes.append("There is no layer of flood zones (S_FLD_HAZ_AR).")
        elif not made["S_FLD_HAZ_AR"] and not self.cut:
            raise InputError(f"{self.layers['S_FLD_HAZ_AR'][0].name} has no polygon with a flood zone.")
        self.notes += [self.cut.note] if self.cut and self.cut.note else []
        self.notes += (f"{note}: {count:,}." for note, count in self.tally.items())
        self.notes += (note for layers in self.layers.values() for layer in layers for note in layer.notes())

    def _zone(self, layer: Layer, row: Row) -> Zone | None:
        named = values.zone(row, key(self.field) or layer.first_of(ZONE_FIELDS))
        if not (named and (area := row.area())):
            self.tally["Left out, as open water, unmapped, or with no area"] += 1
            return None
        if self.cut:  # or the map would seem to reach where its lines do not
            window = shapely.box(*self.cut.window(_AREAS_MARGIN_DEGREES))
            if not window.contains(area) and not (area := parts_of(shapely.intersection(area, window), dimensions=2)):
                return None
        name, subtype, floodway = named
        bfe_ft = self._height(layer, row, "staticbfe")
        if bfe_ft == 0 and not said(row["vdatum"]):  # some programs write a missing number as zero
            bfe_ft = None
        depth_ft, velocity_fps = self._feet(layer, row, "depth"), self._feet(layer, row, "velocity", "velunit")
        return Zone(
            name,
            floodway,
            area,
            subtype,
            bfe_ft,
            depth_ft if depth_ft and 0 < depth_ft <= 100 else None,
            velocity_fps if velocity_fps and 0 < velocity_fps <= 100 else None,
            None if bfe_ft is None else self._datum(row),
            self._study(row).shift_ft,
        )

    def _section(self, layer: Layer, row: Row) -> ElevationLine | None:
        if not ((bfe_ft := self._height(layer, row, "wselreg")) and (line := row.line())):
            self.tally["Cross sections left out, with no elevation or no line"] += 1
            return None
        return ElevationLine(
            bfe_ft,
            line,
            self._datum(row),
            stream=said(row["wtrnm"])[:100],
            letter=said(row["xsltr"])[:12],
            station=values.number(row, "streamstn"),
            floodway_bfe_ft=self.with_floodway.get((row["dfirmid"], row["xslnid"])),
        )

    def _bfe_line(self, layer: Layer, row: Row) -> ElevationLine | None:
        if (bfe_ft := self._height(layer, row, "elev")) is None or not (line := row.line()):
            self.tally["BFE lines left out, with no elevation or no line"] += 1
            return None
        return ElevationLine(bfe_ft, line, self._datum(row), is_section=False)

    def _height(self, layer: Layer, row: Row, field: str) -> float | None:
        feet = self._feet(layer, row, field)
        return feet if feet is not None and -300 < feet < 15_000 and feet not in (8888, 9999) else None

    def _feet(self, layer: Layer, row: Row, field: str, unit_field: str = "lenunit") -> float | None:
        if not (value := values.number(row, field)):
            return value
        if unit := said(row[unit_field]):
            feet = values.feet_in(unit)
        else:
            feet = None if row["dfirmid"] in self.is_metric(layer) else 1.0
        if feet is None:
            cause = f"is “{unit[:20]}”" if unit else "is not given on a map that uses meters"
            self.tally[f"Figures left out, because their unit {cause}"] += 1
            return None
        if feet != 1:
            self.tally["Figures converted from meters to feet"] += 1
        return round(value * feet, 4)

    def _is_metric(self, layer: Layer) -> set[str]:
        """The studies that give any of this layer's heights in meters."""
        units = {(row["dfirmid"], row["lenunit"]) for row in layer.table(["dfirmid", "lenunit"])}
        return {study for study, unit in units if values.feet_in(unit) not in (1, None)}

    def _datum(self, row: Row) -> str | None:
        named = said(row["vdatum"]) or self._study(row).datum
        if (datum := values.datum(named)) is None:
            cause = f"is “{named[:40]}”, which FloodReview cannot convert" if named else "is not given"
            self.tally[f"Elevations whose datum {cause}"] += 1
        return datum

    def _study(self, row: Row) -> _Study:
        if not row["dfirmid"] and len(self.studies) == 1:
            return next(iter(self.studies.values()))
        return self.studies.get(row["dfirmid"], _Study())

    def _studies(self) -> Iterator[tuple[str, _Study]]:
        for layer in self.layers["STUDY_INFO"]:
            for row in layer.table(["dfirmid", "vdatum", "avgcfactr"]):
                shift_ft = values.number(row, "avgcfactr")  # a zero may be a missing number, so it is not passed on
                shift_ft = round(shift_ft, 4) if shift_ft and abs(shift_ft) < 100 else None
                yield row["dfirmid"], _Study(said(row["vdatum"]), shift_ft)

    def _with_floodway(self) -> dict[tuple[str, str], float]:
        """By study and section. Where levees give a section several, the highest."""
        found: dict[tuple[str, str], float] = {}
        for layer in self.layers["L_XS_ELEV"]:
            for row in layer.table(["dfirmid", "xslnid", "eventtyp", "wselfldwy", "lenunit"]):
                if row["xslnid"] and values.is_base_flood(row["eventtyp"]):
                    section = row["dfirmid"], row["xslnid"]
                    if feet := self._height(layer, row, "wselfldwy"):
                        found[section] = max(feet, found.get(section, feet))
        self.tally.clear()  # these rows may lie anywhere in a state
        return found


def _stream(is_baseline: bool, layer: Layer, row: Row) -> StreamLine | None:
    return StreamLine(said(row["wtrnm"])[:100], line, is_baseline) if (line := row.line()) else None


def _panel(layer: Layer, row: Row) -> Panel | None:
    if not ((number := said(row["firmpan"])) and (area := row.area())):
        return None
    is_printed = "notprinted" not in key(row["paneltyp"]) and not said(row["pnpreason"])
    return Panel(number[:40], area, values.date(row["effdate"]), is_printed)


def _revision(layer: Layer, row: Row) -> MapRevision | None:
    status = key(said(row["status"]))
    if (status.isalpha() and status != "effective") or not ((case := said(row["caseno"])) and (area := row.area())):
        return None
    return MapRevision(case[:40], area, values.date(row["effdate"]))


def _tell(report: Report, before: float, own: float, whole: float, share: float) -> None:
    report((before + own * share) / whole)
