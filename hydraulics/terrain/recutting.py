"""A model's or a study's own sections, cut again from terrain."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from shapely import LineString, MultiPoint

from hydraulics.core.errors import InputError
from hydraulics.core.words import some
from hydraulics.maps.cuts import Cut
from hydraulics.sections.survey import CrossSection
from hydraulics.terrain.cutting import CutReach, cut_reach
from hydraulics.terrain.lines import lines_on
from hydraulics.terrain.surface import Terrain


def cut_again(
    terrain: Terrain,
    sections: Sequence[CrossSection],
    system: str = "",
    stream: LineString | None = None,
    *,
    split: str = "roughness",
) -> CutReach:
    """They keep their banks, and unless a stream is given their lengths, since the modeler knew the flow's paths."""
    cuts = [Cut(each, line) for each, line in zip(sections, lines_on(terrain, sections, system), strict=True) if line]
    if not cuts:
        raise InputError("Its sections have no lines on the map.")
    lines = {cut.survey.name: cut.line for cut in cuts}
    banks = {cut.survey.name: MultiPoint(list(map(cut.at, ft))) for cut in cuts if (ft := cut.survey.banks_ft)}
    if stream:
        reach = cut_reach(terrain, lines, stream, split=split, banks=banks)
    else:
        places = [index for index, each in enumerate(sections) if each.name in lines]
        lengths = {
            sections[upper].name: tuple(
                map(sum, zip(*(each.link().lengths_ft for each in sections[upper:lower]), strict=True))
            )
            for upper, lower in pairwise(places)
        }
        reach = cut_reach(terrain, lines, split=split, banks=banks, lengths_ft=lengths)
    notes = [f"The banks{' and the lengths' * (not stream)} are the model's own.", *reach.notes]
    if lacking := [each.name for each in sections if each.name not in lines]:
        notes.append(f"These sections have no line on the map, and are left out: {some(lacking)}.")
    return replace(reach, notes=notes)
