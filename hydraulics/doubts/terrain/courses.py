"""The stream's course through lines that fit the terrain, set against the sections' lengths, widths and slope."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from shapely import LineString

from hydraulics.audit.departures import TOGETHER_FT
from hydraulics.audit.ground import Comparison
from hydraulics.audit.overlay import Overlay
from hydraulics.core.methods import OWN_CHECK
from hydraulics.core.units import Array
from hydraulics.doubts.doubt import Case, Doubt, Reading, of_sections
from hydraulics.doubts.slopes import slope_doubts
from hydraulics.profiles.output import Key
from hydraulics.sections.survey import CrossSection
from hydraulics.study.floods import NormalDepthFlood
from hydraulics.study.rescaling import Rescaling
from hydraulics.study.terrain_facts import VALLEY_FT

_SHORT = 0.8  # our own, as are the rest: of the distance between two lines
_STRAIGHT = 1.1  # a channel no longer than this many times that distance shows which way the flood runs
_SKEWED = np.cos(np.radians(30))
_TOO_STEEP = 1.5
_LENGTHS = ("length_left_ft", "length_channel_ft", "length_right_ft")


def course_doubts(case: Case, found: Comparison) -> Iterator[Doubt]:
    sound = {key: each for key, each in found.laid.items() if key in found.departures and _unit_ft(each) < 4}
    short: dict[Key, float] = {}
    squareness: dict[Key, list[float]] = {key: [] for key in sound}
    for above, below in pairwise(case.surveys):
        if not (case.has_work and above[0] == below[0] and above in sound and below in sound):
            continue
        channels = [_places(sound[key], _channel_ft(sound[key])) for key in (above, below)]
        length_ft, step = sound[above].survey.length_channel_ft or 0, np.diff(np.mean(channels, axis=1), axis=0)[0]
        if 0 < length_ft < _SHORT * (apart_ft := LineString(channels[0]).distance(LineString(channels[1]))):
            short[above] = apart_ft / length_ft
        flows = {key: case.sections[key].existing for key in (above, below)}
        shores = {key: _places(sound[key], np.array([f.left_edge_ft, f.right_edge_ft])) for key, f in flows.items()}
        # A channel may wander across its valley, so both shores must run the same way as it does.
        ways = (step, *(shores[below] - shores[above])) if 0 < length_ft <= _STRAIGHT * np.hypot(*step) else ()
        for key, (left, right) in shores.items():
            squareness[key] += [_squareness(sound[key], right - left, way) for way in ways] or [1]

    def longer(key: Key, survey: CrossSection) -> dict[str, Any]:
        return {name: ft * short[key] for name in _LENGTHS if (ft := getattr(survey, name))}

    if short:
        yield Doubt(
            "ground-short-reach",
            "A reach shorter than its lines are apart",
            OWN_CHECK,
            f"Below {case.where(short)}, the next line is as much as {max(short.values()):.1f} times as far away as "
            "the channel's length says. A reach that is too short loses too little to friction.",
            "Correct the lengths or the lines.",
            Reading("With the lengths on the map", inputs=of_sections(short, longer)),
        )

    skewed = {key: max(row) for key, row in squareness.items() if row and 0 < max(row) < _SKEWED}
    in_a_row = {key for pair in pairwise(case.surveys) if skewed.keys() >= set(pair) for key in pair}
    if skewed := {key: share for key, share in skewed.items() if key in in_a_row}:

        def squared(key: Key, survey: CrossSection) -> dict[str, Any]:
            across = (name for name in type(survey).model_fields if name not in _LENGTHS)
            return dict(Rescaling(length=skewed[key]).of(survey, across))

        yield Doubt(
            "ground-skewed",
            "Sections that are not square to the stream",
            OWN_CHECK,
            f"The lines of {case.where(skewed)} are as much as {np.degrees(np.arccos(min(skewed.values()))):.0f}° "
            "from square to the stream. That gives the flood more room than it has.",
            "Draw each line square to the flow, and cut or survey it again.",
            Reading("With each as wide as it is across the flow", inputs=of_sections(skewed, squared)),
        )


def valley_doubts(case: Case, found: Comparison) -> Iterator[Doubt]:
    """One section has no fall of its own, and a few may fall from a bar into a pool."""
    flood, fall_ft = case.study.flood, found.terrain.fall_ft
    if not isinstance(flood, NormalDepthFlood) or fall_ft is None or next(iter(case.surveys)) not in found.departures:
        return
    most = (max(fall_ft, 0) + TOGETHER_FT) / VALLEY_FT
    stated = {key: survey.slope or flood.slope for key, survey in case.surveys.items() if key in case.leading}
    steep = {key: slope for key, slope in stated.items() if slope > _TOO_STEEP * most}
    if steep and not any(slope_doubts(case)):  # The study's own beds speak first.
        yield Doubt(
            "ground-slope",
            "A slope steeper than the valley's",
            OWN_CHECK,
            f"The study's slope is {max(steep.values()):.4f}, but the terrain falls by no more than "
            f"{max(fall_ft, 0):.1f} ft in the {VALLEY_FT:,} ft from its first section.",
            "Correct the slope, or show from a longer profile of the stream that it is right.",
            Reading(f"On a slope of {most:.4f}", inputs=of_sections(steep, lambda key, survey: {"slope": most})),
        )


def _unit_ft(laid: Overlay) -> float:
    """Of its line's coordinates. It is far over a meter's if they are degrees, which give no true angles."""
    return float(laid.under.length_ft / LineString(laid.survey.cut_line).length)


def _channel_ft(laid: Overlay) -> Array:
    return np.array(laid.survey.banks_ft or laid.x[laid.parts[1]][[0, -1]])


def _places(laid: Overlay, stations_ft: Array) -> Array:
    line, shares = LineString(laid.survey.cut_line), (stations_ft - laid.survey.points[0][0]) / laid.width_ft
    return np.array([line.interpolate(share, normalized=True).coords[0] for share in shares]) * _unit_ft(laid)


def _squareness(laid: Overlay, across: Array, downstream: Array) -> float:
    """The flood's width across the flow, as a share of its width by stations. Those may already allow for a skew."""
    size = np.hypot(*across) * np.hypot(*downstream) * min(laid.stretch, 1)
    return float(abs(across[0] * downstream[1] - across[1] * downstream[0]) / size) if size else 1
