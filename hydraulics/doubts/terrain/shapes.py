"""Sections that are not where their lines say, or whose shape is not the terrain's."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from hydraulics.audit.departures import Departure, Kind
from hydraulics.audit.ground import Comparison
from hydraulics.audit.overlay import Overlay, Place
from hydraulics.core.methods import OWN_CHECK
from hydraulics.core.units import hundredths
from hydraulics.doubts.doubt import Case, Doubt, Reading, of_sections
from hydraulics.doubts.terrain.mending import with_terrain
from hydraulics.profiles.output import Key
from hydraulics.sections.survey import CrossSection
from hydraulics.study.rescaling import Rescaling

_CORRECT = "Correct the sections, or send a certified survey which shows that the ground has changed since the terrain."

_Shown = Mapping[Key, list[Departure]]


def shape_doubts(case: Case, found: Comparison) -> Iterator[Doubt]:
    def doubt(id: str, title: str, shown: _Shown, reason: str, *, eases: bool = False) -> Doubt:
        places = {
            key: (_at_its_level(found, key), np.logical_or.reduce([each.where for each in row]))
            for key, row in shown.items()
        }
        reading = Reading("With the terrain's ground there", inputs=with_terrain(places), eases=eases)
        most_ft = max(each.by_ft for row in shown.values() for each in row)
        return Doubt(id, title, OWN_CHECK, reason, _CORRECT, reading, value_ft=hundredths(most_ft))

    def showing(kind: Kind) -> tuple[_Shown, str, str]:
        shown = found.showing(kind)
        worst = sorted(shown, key=lambda key: -max(each.by_ft for each in shown[key]))
        return shown, _size(shown), case.where(worst)

    shown, size, where = showing("lowered")
    if shown:
        reason = f"{_sides(shown)} {size} below the terrain, at {where}. That gives the flood more room than it has."
        is_plain = any(each.is_plain for row in shown.values() for each in row)
        lowered = doubt("ground-overbank-lowered", "Overbanks lower than the terrain", shown, reason)
        # It moves the flood's edge and depth, even where the level stays.
        yield replace(lowered, asks=is_plain and case.flood_is_the_answer)

    shown, size, where = showing("fill")
    if shown:
        reason = f"The terrain shows fill or an embankment, {size} high, that is missing from {where}."
        yield doubt("ground-fill-left-out", "Fill or an embankment left out", shown, reason)

    shown, size, where = showing("raised")
    if shown:
        reason = f"{_sides(shown)} {size} above the terrain, in whole or in part, at {where}. "
        reason += "Ground that is drawn too high can hide a rise, or make a flooded site look dry."
        yield doubt("ground-raised", "Ground higher than the terrain", shown, reason, eases=True)

    shown, size, where = showing("widened")
    if shown:
        reason = f"Ground between the banks is {size} below the terrain at {where}, where the terrain shows floodplain "
        reason += "and no channel. Water cannot explain that."
        yield doubt("ground-channel-widened", "A channel that the terrain does not show", shown, reason)

    # Lidar sees no bed under water, and a model alone cannot say how high the water stood on the day.
    shown, size, where = showing("deepened")
    if shown and case.has_work:
        reason = f"The channel is {size} below the terrain at {where}, on its sides as well as at its bottom. "
        reason += "Lidar does not see under water, but it does see the sides, and the bed of a dry wash."
        yield doubt("ground-channel-deepened", "A channel deeper than the terrain", shown, reason)
    beds = {**found.showing("under-water"), **({} if case.has_work else shown)}
    if edited := {key: row for key, row in beds.items() if _is_unsurveyed(case.surveys[key], found)}:
        reason = f"The bed is {_size(edited)} below the terrain at {case.where(edited)}, though the study says that "
        reason += "the ground there was cut from that same terrain, with no surveyed channel."
        dug = doubt("ground-bed-edited", "A bed lowered after it was cut", edited, reason)
        yield replace(dug, remedy="Cut the sections again, or set in a surveyed channel.")
    if beds := {key: row for key, row in beds.items() if key not in edited}:
        reason = f"The bed is {_size(beds)} below the terrain at {case.where(beds)}. That is no fault where the stream "
        reason += "held water, under which lidar sees nothing. If it was dry, the bed should match the terrain."
        yield Doubt("ground-under-water", "A bed below the lidar's water", OWN_CHECK, reason, "")


def _is_unsurveyed(survey: CrossSection, found: Comparison) -> bool:
    return survey.terrain == found.terrain.name and not survey.surveyed_ft


def _at_its_level(found: Comparison, key: Key) -> Overlay:
    return replace(found.overlays[key], shift_ft=found.shift_ft + found.shifted.get(key, 0))


def _size(shown: _Shown) -> str:
    sizes = sorted(each.by_ft for row in shown.values() for each in row) or [0]
    usual, most = f"{sizes[len(sizes) // 2]:.1f} ft", f"{sizes[-1]:.1f} ft"
    return f"about {usual}" + f" (at most {most})" * (sizes[-1] > 1.25 * sizes[len(sizes) // 2])


def _sides(shown: _Shown) -> str:
    sides = {each.side for row in shown.values() for each in row}
    return "Overbanks on both sides are" if len(sides) > 1 else f"The {min(sides)} overbank is"


def place_doubts(case: Case, found: Comparison) -> Iterator[Doubt]:
    if found.misplaced:
        groups: dict[str, list[Key]] = {}
        for key, place in found.misplaced.items():
            groups.setdefault(_how(place), []).append(key)
        reasons = [f"At {case.where(keys)}, {how}{_how_far(found, keys)}." for how, keys in groups.items()]
        laid = {key: _where_it_counts(found, key) for key in found.misplaced}
        places = {key: (each, each.known & ~(each.water & (each.place != Place()))) for key, each in laid.items()}
        yield Doubt(
            "ground-misplaced",
            "A section in the wrong place",
            OWN_CHECK,
            " ".join([*reasons, "The work and the flood's edges are placed by these lines."]),
            "Check each line, the order of its ends and the site's coordinate system, or survey the section again.",
            Reading("With the terrain's ground", inputs=with_terrain(places)),
            asks=not case.bearing.isdisjoint(found.misplaced),
        )
    if stretches := {key: found.laid[key].stretch for key in found.stretched}:

        def shrunk(key: Key, survey: CrossSection) -> dict[str, Any]:
            across = (name for name in type(survey).model_fields if not name.startswith("length_"))
            return dict(Rescaling(length=1 / stretches[key]).of(survey, across))

        reason = f"The stations span as much as {max(stretches.values()):.2f} times the length of the line, at "
        reason += f"{case.where(stretches)}. That gives the flood more room than it has."
        reading = Reading("With each as wide as its line", inputs=of_sections(stretches, shrunk))
        yield Doubt(
            "ground-stretched",
            "A section wider than its line",
            OWN_CHECK,
            reason,
            "Correct the stations or the line.",
            reading,
        )


def _where_it_counts(found: Comparison, key: Key) -> Overlay:
    """One that is only turned or slid keeps its banks on the terrain's channel."""
    place = found.misplaced[key]
    return replace(found.overlays[key], place=place if place and not place.is_elsewhere else Place())


def _how(place: Place | None) -> str:
    if place is None:
        return "the ground is not the terrain's under the line"
    if place.is_turned:
        return "the ground fits the terrain only when it is turned end for end"
    return f"the ground fits the terrain only when it is {'moved along the stream' if place.is_elsewhere else 'slid'}"


def _how_far(found: Comparison, keys: list[Key]) -> str:
    place, elsewhere = found.misplaced[keys[0]], found.laid[keys[0]].under.elsewhere
    first = " (the first of them)" * (len(keys) > 1)
    if place and place.is_elsewhere and elsewhere:
        way = "downstream" if elsewhere.downstream_ft > 0 else "upstream"
        return f", about {abs(elsewhere.downstream_ft):,.0f} ft {way}{first}"
    if place and place.slid_ft is not None:
        way = "right" if place.slid_ft > 0 else "left"
        return f" along its line, about {abs(place.slid_ft):,.0f} ft to the {way}{first}"
    return ""
