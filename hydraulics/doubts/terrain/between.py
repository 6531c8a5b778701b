"""What the terrain shows between the sections, which the study cannot know of."""

from collections.abc import Iterator

import numpy as np

from hydraulics.audit.departures import ALONE_FT
from hydraulics.audit.ground import Comparison
from hydraulics.audit.overlay import heights_at
from hydraulics.core.methods import OWN_CHECK
from hydraulics.core.units import hundredths
from hydraulics.doubts.doubt import MOVED_FT, NO_RISE, Case, Doubt, Reading, up_to
from hydraulics.sections.survey import CrossSection
from hydraulics.study.document import Study
from hydraulics.study.layout import Layout
from hydraulics.study.readings import changed, with_exposures
from hydraulics.study.results import Exposure, Results
from hydraulics.study.terrain_facts import BEYOND_FT, Sill, line_key

_ROAD_WEIR = 2.6  # HEC-RAS's usual coefficient for flow over a road
_BLOCKED = 0.75  # our own: of the channel's depth


def embankment_doubts(case: Case, found: Comparison) -> Iterator[Doubt]:
    """Lidar shows no culvert, so the second reading sends the whole flood over the top."""
    layout, crossings = Layout(case.study), case.study.crossings(proposed=False)
    sills = {tuple(filter(None, (each.above, each.below))): each for each in found.terrain.sills}
    levels: dict[str, float] = {}
    said: list[tuple[float, str]] = []
    for index in range(len(layout.sections) if sills else 0):
        pair = layout.sections[index : index + 2]
        keys = [(case.results.site_reach, each.name) for each in pair]
        sill = sills.get(tuple(line_key(each.cut_line) for each in pair))
        if not sill or keys[0] in crossings or not all(key in found.departures for key in keys):
            continue
        flow = case.sections[keys[0]].existing
        if not _blocks(sill.lowest_ft + found.shift_ft, pair[0], flow.flood_wse_ft):
            continue
        level_ft = _over_the_top_ft(sill, flow.q_cfs) + found.shift_ft
        at_ft = np.interp(sill.share, (0, 1), np.append(layout.distances_ft, -BEYOND_FT)[index : index + 2])
        for work, flood in zip(case.study.works, case.results.exposures, strict=True):
            place = layout.footprint(work)
            if place and place.upstream_ft >= at_ft and flood.bfe_ft is not None and level_ft > flood.bfe_ft:
                levels[work.name] = max(level_ft, levels.get(work.name, level_ft))
                reason = f"Below {case.where(keys[:1])}, the terrain shows a road or other high ground right across "
                reason += f"the stream, nowhere lower than {hundredths(sill.lowest_ft + found.shift_ft)} ft. "
                said.append((level_ft, f"{reason}The study has no crossing there, and it could hold water back."))
    if said:
        yield Doubt(
            "ground-embankment",
            "An embankment across the stream",
            OWN_CHECK,
            max(said)[1],
            "Add the crossing with its culvert or bridge, in a step-backwater study, or show that it is gone.",
            up_to("If the whole flood had to pass over it", levels),
        )


def _blocks(sill_ft: float, survey: CrossSection, flood_ft: float) -> bool:
    """Large cells break a narrow gully into pools, but do not fill it to the brim."""
    bed_ft = min(z for _, z in survey.points)
    brim_ft = min([flood_ft, *heights_at(survey.points, np.array(survey.banks_ft or ())).tolist()])
    return bool(sill_ft - bed_ft >= _BLOCKED * (brim_ft - bed_ft))


def _over_the_top_ft(sill: Sill, q_cfs: float) -> float:
    """The level of the pool behind a weir: Q = C L H^1.5, summed along the crest."""
    from scipy.optimize import brentq

    width_ft = sill.crest[-1][0] - sill.crest[0][0]
    crest = heights_at(sill.crest, sill.crest[0][0] + (np.arange(400) + 0.5) * width_ft / 400)

    def spare_cfs(level_ft: float) -> float:
        return float(_ROAD_WEIR * width_ft * (np.maximum(level_ft - crest, 0) ** 1.5).mean() - q_cfs)

    return float(brentq(spare_cfs, crest.min(), crest.max() + 1 + (q_cfs / max(width_ft, 0.01)) ** (2 / 3)))


def hollow_doubts(case: Case, found: Comparison) -> Iterator[Doubt]:
    """A work takes its depth from its section, but may stand on lower ground than that shows."""
    if found.units or not found.departures:
        return
    layout, deeper, said, is_unseen = Layout(case.study), {}, [], False
    for work, flood in zip(case.study.works, case.results.exposures, strict=True):
        around, under = found.terrain.footprints.get(work.name), layout.ground_under(work)
        if not (around and work.footprint and under) or flood.bfe_ft is None:
            continue
        ground_ft, own_ft = around.lowest_ft + found.shift_ft, flood.depth_ft or 0
        depth_ft = flood.bfe_ft - ground_ft
        if min(min(under) - ground_ft, depth_ft - own_ft) > ALONE_FT + around.within_ft:
            deeper[work.name] = depth_ft
            is_dry = hundredths(own_ft) < MOVED_FT
            is_unseen |= is_dry and work.obstructs  # It blocks no flow there, so no rise was computed from it.
            shown = "dry ground" if is_dry else f"{hundredths(own_ft)} ft of water"
            said.append(
                f"Its cross section shows {shown} at {work.name}, but the terrain there is as low as "
                f"{hundredths(ground_ft)} ft, which is {hundredths(depth_ft)} ft below the flood."
            )

    def deepened(study: Study, results: Results) -> Results:
        def anew(flood: Exposure) -> Exposure:
            return changed(flood, depth_ft=max(flood.depth_ft or 0, deeper[flood.name]))

        return with_exposures(results, [anew(each) if each.name in deeper else each for each in results.exposures])

    if said:
        yield Doubt(
            "ground-hollow",
            "Lower ground at the work than its section shows",
            OWN_CHECK,
            " ".join(said[:3]),
            "Add a cross section through the work.",
            Reading("With that depth at the work", levels=deepened),
            asks=is_unseen,
            undermines=NO_RISE * is_unseen,
        )
