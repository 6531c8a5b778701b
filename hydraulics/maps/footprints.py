"""What follows from a work's footprint: its section, its stations, and its distances from the stream.

The footprint wins over what is typed, unless the two agree as closely as an outline can be drawn by hand. Then the
typed figure stands, since it may be a survey's.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
import shapely
from shapely import LineString, Polygon

from hydraulics.core.units import Array, plain
from hydraulics.core.words import some
from hydraulics.maps import earth
from hydraulics.maps.cuts import Cut, cuts_of, map_lines, middle_ft
from hydraulics.maps.flood_map import Atlas, StreamLine
from hydraulics.maps.stationing import Stationing
from hydraulics.maps.zones import Zone
from hydraulics.sections.survey import CrossSection
from hydraulics.study.document import WORKS, Study
from hydraulics.study.works import Work

DRAWN_WITHIN_FT = 5  # our own: how far off an outline may be that is drawn by hand on a map
FOLLOWING = {
    "section": "section",
    "left_ft": "stations",
    "right_ft": "stations",
    "offset_ft": "place along the stream",
    "length_ft": "place along the stream",
    "setback_ft": "setback",
    "bank_distance_ft": "distance from the bank",
}

_Work = TypeVar("_Work", bound=Work)
_FARTHEST_WASH_FT = 1_000  # our own: a line that lies farther off is as likely to be another stream's
_OUTLINE_POINTS = 80  # besides the corners, since a straight wall's nearest point to a bend is not a corner
_UNPLACED = {"section": None, "left_ft": None, "right_ft": None, "offset_ft": 0, "length_ft": 0}


@dataclass
class Placement:
    fields: dict[str, Any] = field(default_factory=dict)  # of the work. One that is left out stays as it was typed.
    notes: list[str] = field(default_factory=list)  # what does not follow, and why
    stream: str = ""  # the map's line from which the setback is measured

    def of(self, work: _Work) -> _Work:
        fields = {name: value for name, value in self.fields.items() if hasattr(work, name)}
        return work.parse(work.to_data() | fields) if fields else work

    def overruled(self, work: Work) -> list[str]:
        """A sentence on what was typed and is not used, if anything."""
        typed = (name for name in FOLLOWING if getattr(work, name, None) not in (None, 0) and name in self.fields)
        names = dict.fromkeys(FOLLOWING[name] for name in typed if getattr(work, name) != self.fields[name])
        return [f"Where the footprint disagrees with what is typed, it is used instead: {', '.join(names)}."] * bool(
            names
        )


@dataclass(frozen=True)
class Setting:
    """What a footprint is measured against: the sections of its reach, or else the map's line of the wash."""

    sections: Sequence[CrossSection] = ()
    coordinate_system: str = ""
    wash_map: Atlas | None = None

    @classmethod
    def of(cls, study: Study, atlas: Atlas | None = None) -> "Setting":
        return cls(
            study.site_sections, study.site.coordinate_system, atlas if study.flood.method == "level-1" else None
        )

    @cached_property
    def _mapped(self) -> tuple[list[Cut], earth.Plane | None, list[str]]:
        lines, plane, notes = map_lines(self.coordinate_system, {"": self.sections}, "")
        return cuts_of(self.sections, lines[""]) if plane else [], plane, notes

    @cached_property
    def lines(self) -> dict[str, LineString]:
        """Those of the sections, by name, in longitude and latitude. None where they are not on the map."""
        cuts, plane, _ = self._mapped if self.sections else ([], None, [])
        return {cut.survey.name: plane.to_earth(cut.line) for cut in cuts} if plane else {}

    @cached_property
    def _stationings(self) -> list[Stationing]:
        """A line that runs from right to left may have been surveyed that way, or only drawn that way."""
        cuts = self._mapped[0]
        if not any(cut.backward for cut in cuts):
            return [Stationing(cuts)]
        turned = [replace(cut, line=cut.line.reverse(), backward=False) if cut.backward else cut for cut in cuts]
        return [Stationing(cuts), Stationing(turned)]

    def place(self, work: Work) -> Placement:
        if work.shape is None:
            return Placement()
        if not self.sections:
            return _beside_the_wash(work, work.shape, self.wash_map) if self.wash_map else Placement()
        _, plane, why = self._mapped
        if plane is None:
            why = why or ["The cross sections have no lines on the map."]
            return Placement(notes=[f"Its section and stations cannot follow from its footprint. {why[0]}"])
        if short := [each.name for each in self.sections[:-1] if each.length_channel_ft is None]:
            return Placement(notes=[f"Its place cannot follow until section {short[0]} has its channel length."])
        return _on_the_reach(work, plane.from_earth(work.shape), self._stationings)


def placed(study: Study, atlas: Atlas | None = None) -> Study:
    """The study with each work where its footprint puts it. Placing it again changes nothing."""
    if not any(work.footprint for work in study.works):
        return study
    setting = Setting.of(study, atlas)
    works = {key: tuple(setting.place(work).of(work) for work in getattr(study, key)) for key in WORKS}
    return study.model_copy(update=works)


@dataclass(frozen=True)
class _Extent:
    """A footprint's ends up the channel and its edges to the right of it, by one reading of the lines."""

    stationing: Stationing
    along_ft: Array
    sides_ft: Array

    def stations_ft(self, index: int) -> Array:
        cut = self.stationing.cuts[index]
        return middle_ft(cut.survey) + (-self.sides_ft[::-1] if cut.backward else self.sides_ft)


def _on_the_reach(work: Work, outline: Polygon, stationings: list[Stationing]) -> Placement:
    cuts, distances_ft = stationings[0].cuts, stationings[0].distances_ft
    points = shapely.get_coordinates(outline.exterior.segmentize(outline.length / _OUTLINE_POINTS))
    extents = [
        _Extent(each, *(np.array([feet.min(), feet.max()]) for feet in each.measure(points, bowed=bowed)))
        for each in stationings
        for bowed in (False, True)
    ]
    apart_ft, nearest = stationings[0].distance_ft(outline), min(cuts, key=lambda cut: cut.line.distance(outline))
    if len(cuts) > 1 and apart_ft > nearest.line.length:
        note = f"Its footprint is {apart_ft:,.0f} ft from the surveyed reach, so no section gives the flood there."
        return Placement(dict(_UNPLACED), [f"{note} Check the footprint and the coordinate system."])
    if np.isnan([each.along_ft for each in extents]).any():
        note = f"Its place cannot be found, because the lines near section {nearest.survey.name} cross. Correct them."
        return Placement(dict(_UNPLACED), [note])

    ends = np.array([each.along_ft for each in extents])
    index = _nearest_section(work, cuts, distances_ft, *_widest(ends))
    found = Placement({"section": cuts[index].survey.name})
    is_typed_here = work.section == cuts[index].survey.name or (len(cuts) == 1 and work.span_ft is not None)
    if not (is_typed_here and _agrees(distances_ft[index] + work.offset_ft - np.array([work.length_ft, 0]), ends)):
        found.fields |= _ends(*_widest(ends), distances_ft, index, nearest.line.length * (len(cuts) == 1))
    _check_reach(found, distances_ft[index] + found.fields.get("offset_ft", work.offset_ft), distances_ft[0])

    beside = cuts[max(index - 1, 0) : index + 2]
    backward = [cut.survey.name for cut in beside if cut.backward]
    _edges(found, work.span_ft if is_typed_here else None, extents, index, backward)
    if guessed := [cut.survey.name for cut in beside if len(set(cut.survey.cut_line)) < 2]:
        found.notes.append(f"A section with no line of its own is taken to lie between the others: {some(guessed)}.")
    if len(cuts) > 1 and not backward and ends.max() >= 0 and ends.min() <= distances_ft[0]:
        _distances(found, work, outline, cuts, extents[0].sides_ft, extents[1].sides_ft)
    return found


def _widest(readings: Array) -> tuple[float, float]:
    return float(readings[:, 0].min()), float(readings[:, 1].max())


def _agrees(typed: Any, readings: Array) -> bool:
    """Whether each of two figures is close to one of the readings, or lies between them."""
    low, high = readings.min(axis=0) - DRAWN_WITHIN_FT, readings.max(axis=0) + DRAWN_WITHIN_FT
    return bool(((low <= typed) & (typed <= high)).all())


def _nearest_section(work: Work, cuts: Sequence[Cut], distances_ft: Array, low_ft: float, high_ft: float) -> int:
    """The one nearest its middle, unless the applicant names another that it crosses or comes as close to."""
    gaps_ft = np.maximum(np.maximum(low_ft - distances_ft, distances_ft - high_ft), 0)
    close = np.flatnonzero(gaps_ft <= gaps_ft.min() + DRAWN_WITHIN_FT).tolist()
    named = (index for index in close if cuts[index].survey.name == work.section)
    return next(named, int(np.abs(distances_ft - (low_ft + high_ft) / 2).argmin()))


def _ends(low_ft: float, high_ft: float, distances_ft: Array, index: int, below_ft: float) -> dict[str, float]:
    """An upstream edge that is drawn a little past either end of the reach is on that end.

    A lone section also serves for what stands up to `below_ft` downstream of it, where the flood is no higher.
    """
    high_ft = 0 if -below_ft <= high_ft <= 0 else high_ft
    if abs((within_ft := float(np.clip(high_ft, 0, distances_ft[0]))) - high_ft) <= DRAWN_WITHIN_FT:
        offset_ft = round(within_ft - distances_ft[index], 1 if within_ft == high_ft else 2)
    else:
        offset_ft = round(high_ft - distances_ft[index], 1)
    length_ft = max(round(offset_ft + distances_ft[index] - low_ft, 1), 0)
    return {"offset_ft": float(offset_ft) + 0.0, "length_ft": float(length_ft)}


def _check_reach(found: Placement, upstream_ft: float, reach_ft: float) -> None:
    if (past_ft := round(max(upstream_ft - reach_ft, -upstream_ft), 2)) > 0:
        way = "above the first" if upstream_ft > 0 else "below the last"
        found.notes.append(
            f"Its upstream edge is {past_ft:,.0f} ft {way} cross section, where the flood is not known. "
            "Add a section at that edge or beyond it."
        )


def _edges(
    found: Placement, typed: tuple[float, float] | None, extents: list[_Extent], index: int, backward: list[str]
) -> None:
    survey = extents[0].stationing.cuts[index].survey
    first, last = survey.points[0][0], survey.points[-1][0]
    stations = np.array([each.stations_ft(index) for each in extents])
    ways = np.clip(stations, first, last).reshape(-1, 2, 2)  # straight and bowed, for each way of reading the lines
    left, right = _widest(stations)
    is_off = left > last + DRAWN_WITHIN_FT or right < first - DRAWN_WITHIN_FT
    if typed and not is_off and any(_agrees(typed, way) for way in ways):
        return
    found.fields |= {"left_ft": None, "right_ft": None}
    if backward:
        found.notes.append(
            f"Its edges cannot follow, because a section's line runs from right to left looking downstream: "
            f"{some(backward)}. Reverse the line, or type the stations."
        )
    elif is_off:
        found.notes.append(
            f"It stands {max(left - last, first - right):,.0f} ft beyond the {'right' if left > last else 'left'} end "
            f"of section {survey.name}, which runs from station {plain(first)} to {plain(last)}. "
            "Extend the section past it."
        )
    else:
        if (over_ft := max(first - left, right - last)) > DRAWN_WITHIN_FT:
            found.notes.append(
                f"It reaches {over_ft:,.0f} ft past an end of section {survey.name}. Its stations stop at that end."
            )
        left, right = _widest(ways[0])
        left = max(min(round(left, 1), round(last - 0.1, 2)), first)
        found.fields |= {"left_ft": left, "right_ft": min(max(round(right, 1), round(left + 0.1, 2)), last)}


def _distances(
    found: Placement, work: Work, outline: Polygon, cuts: Sequence[Cut], straight_ft: Array, bowed_ft: Array
) -> None:
    """From the channel's center and banks, joined straight, less as much as a bend may bring them nearer."""
    nearer_ft = max(float(np.abs(straight_ft).min() - np.abs(bowed_ft).min()), 0)
    center = LineString([cut.at(middle_ft(cut.survey)) for cut in cuts])
    found.fields |= _least(work, "setback_ft", outline.distance(center) - nearer_ft)
    if all(cut.survey.banks_ft for cut in cuts):
        rungs = [cut.across(*banks) for cut in cuts if (banks := cut.survey.banks_ft)]
        channel = [shapely.MultiPoint([*upper, *lower]).convex_hull for upper, lower in pairwise(rungs)]
        found.fields |= _least(work, "bank_distance_ft", shapely.distance(outline, channel).min() - nearer_ft)


def _least(work: Work, name: str, measured_ft: float) -> dict[str, float]:
    """A shorter distance that is typed always stands: the applicant may know of a bank that no line shows."""
    typed_ft, measured_ft = getattr(work, name, None), round(max(float(measured_ft), 0.0), 1)
    return {name: measured_ft} if typed_ft is None or typed_ft > measured_ft + DRAWN_WITHIN_FT else {}


def _beside_the_wash(work: Work, shape: Polygon, atlas: Atlas) -> Placement:
    """The nearest stream on the map, if it runs through the nearest floodplain. A small wash often has no line."""
    plane = earth.Plane(shape)
    outline = plane.from_earth(shape)
    window = plane.to_earth(outline.buffer(_FARTHEST_WASH_FT))
    near = atlas.around(window.bounds)

    def in_view(geometry: Any) -> Any:
        return plane.from_earth(shapely.intersection(geometry, window))

    # Widened a little, so that no seam between two zones parts one floodplain.
    zones = [in_view(zone.outline).buffer(1) for zone in near.of_kind(Zone) if zone.is_hazard]
    floodplains = [part for part in shapely.get_parts(shapely.union_all(zones)) if part.area]
    floodplain = min(floodplains, key=outline.distance, default=None)
    lines = [(stream.name, line) for stream in near.of_kind(StreamLine) if (line := in_view(stream.outline)).length]
    if not any(floodplain is None or floodplain.intersects(line) for _, line in lines):
        return Placement(notes=["The map has no line for the wash beside it, so its setback cannot follow."])
    name, line = min(lines, key=lambda each: outline.distance(each[1]))
    return Placement(_least(work, "setback_ft", outline.distance(line)), stream=name or "an unnamed stream")
