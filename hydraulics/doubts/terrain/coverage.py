"""What was compared with the terrain and what was not, and what was read from terrain in place of a survey."""

from collections.abc import Iterator

from hydraulics.audit.ground import Comparison
from hydraulics.audit.overlay import median
from hydraulics.core.methods import OWN_CHECK
from hydraulics.core.outcomes import Outcome
from hydraulics.core.units import hundredths
from hydraulics.core.words import some
from hydraulics.doubts.doubt import Case, Doubt
from hydraulics.doubts.terrain.levels import on_other_datum


def agreement(case: Case, found: Comparison) -> Iterator[Doubt]:
    """Of the sections against which no doubt speaks."""
    if found.unexplained_ft or found.units or len(found.misplaced) > len(found.laid) / 3:
        return
    unlike = {*found.misplaced, *found.shifted, *found.stretched, *found.partly}
    unlike |= {key for key, row in found.departures.items() if any(each.side != "channel" for each in row)}
    unlike |= found.showing("widened").keys()
    if sound := [each.median_ft for key, each in found.overlays.items() if key not in unlike]:
        count = len(case.sections)
        which = f"{len(sound)} of {count} sections lie" if count > 1 else "The section lies"
        reason = f"{which} on the terrain, “{found.terrain.name}”, with a median difference of "
        reason += f"{hundredths(median(sound))} ft. {on_other_datum(case, found)}"
        title = "The sections against the terrain"
        yield Doubt("ground", title, OWN_CHECK, reason.strip(), "", outcome=Outcome.MEETS)


def not_compared(case: Case, found: Comparison) -> Iterator[Doubt]:
    """Leaving the lines out must be no way around the check, where the terrain could have judged them."""
    missing = [key for key in case.sections if key not in found.laid or key in found.partly]
    if not missing:
        return
    unlined = [key for key in missing if len(set(case.surveys[key].cut_line)) < 2]
    off, reasons = [key for key in missing if case.surveys[key].cut_line and key not in unlined], []
    if unlined:
        reasons.append(f"There is no line on the map for {case.where(unlined)}.")
    if off:
        reasons.append(f"The terrain holds under half of the flooded ground at {case.where(off)}.")
    if off and not (found.laid or case.study.site.coordinate_system or case.is_bare):
        reasons.append("The study names no coordinate system.")
    # HEC-RAS marks with a star a section that it interpolates, which has no ground of its own.
    near = {key for key in case.bearing if not key[1].endswith("*")} or case.bearing
    bears = near <= set(missing) or (case.has_work and not near.isdisjoint(missing))
    asks = bears and (found.terrain.holds_site or (case.is_bare and not found.laid))
    reasons.append(
        f"That ground was not compared with the terrain{', which does cover the site' * (asks and not case.is_bare)}."
    )
    yield Doubt(
        "ground-not-compared",
        "Sections not compared with the terrain",
        OWN_CHECK,
        " ".join(reasons),
        "Give each section's line on the map, and the site's coordinate system.",
        asks=asks,
        outcome=Outcome.NOT_CHECKED,
    )


def unsurveyed_notes(case: Case) -> Iterator[Doubt]:
    cut = {key: each for key, each in case.surveys.items() if each.terrain and key in case.sections}
    if bare := [key for key, each in cut.items() if not each.surveyed_ft]:
        names = some(sorted({f"“{cut[key].terrain}”" for key in bare}), 3)
        reason = (
            f"The ground at {case.where(bare)} was cut from the terrain {names}, and the channel was not surveyed. "
        )
        reason += "Lidar does not see under water, so the channel may be deeper and the flood lower than is computed."
        yield Doubt("ground-unsurveyed", "Sections cut from terrain", OWN_CHECK, reason, "")
    if read := [w.name for w in case.study.works if w.highest_grade_from or getattr(w, "lowest_grade_from", "")]:
        reason = f"The ground beside {some(read, 4)} was read from terrain, and was not surveyed. Lidar can be half a "
        reason += "foot out, or more under brush. An Elevation Certificate needs a surveyor's figures."
        yield Doubt("grade-unsurveyed", "Ground beside the work read from terrain", OWN_CHECK, reason, "")
