"""A study's base flood in brief, and whether two of them on one stream agree."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from floodreview.studies.presentation import Presentation
from hydraulics.core.datums import DATUMS
from hydraulics.core.inputs import Output
from hydraulics.core.units import hundredths
from hydraulics.criteria.assessment import Assessment
from hydraulics.criteria.findings import Outcome
from hydraulics.study.document import Study

# How closely FEMA asks a revised profile to meet the one beside it: 44 CFR 65.6(a)(2).
AGREES_WITHIN_FT = Decimal("0.5")
# Our own screen for two studies that share no stretch of the stream.
_NEAR_FT = 500
_UNKNOWN_SLOPE = 0.01


class Flood(Output):
    datum: str
    method: str
    q_cfs: float | None = None
    profile: tuple[tuple[float, float], ...] = ()  # feet upstream of the site's section, and the base flood there
    bfes_ft: dict[str, float | None] = {}  # at each building and fill
    rise_ft: float | None = None  # the greatest that the work causes, where it was computed

    @property
    def bfe_ft(self) -> float | None:
        return dict(self.profile).get(0)

    @property
    def datum_name(self) -> str:
        return DATUMS[self.datum]

    @property
    def slope(self) -> float:
        """The mean, or zero for a single elevation."""
        (low, low_ft), (high, high_ft) = self.profile[0], self.profile[-1]
        return abs(high_ft - low_ft) / (high - low) if high > low else 0


@dataclass(frozen=True)
class Agreement:
    outcome: Outcome
    words: str


def flood_of(study: Study, assessment: Assessment) -> Flood:
    shown, results = Presentation(study, assessment), assessment.results
    q_cfs = results.discharge.q_cfs.get(100) if results.discharge else None
    bfes_ft = {each.name: each.bfe_ft for each in (*results.fills, *results.buildings)}
    if results.sections:
        site = results.all_sections[shown.site_index]
        q_cfs = site.existing.q_cfs
        profile = sorted((s.distance_ft - site.distance_ft, s.existing.flood_wse_ft) for s in results.sections)
    else:
        known = [ft for ft in (results.bfe_ft, *bfes_ft.values()) if ft is not None]
        profile = [(0.0, known[0])] if known else []
    return Flood(
        datum=study.site.datum,
        method=shown.method,
        q_cfs=q_cfs,
        profile=tuple(profile),
        bfes_ft=bfes_ft,
        rise_ft=next((finding.value for finding in assessment.findings if finding.id == "rise"), None),
    )


def compare(new: Flood, new_station_ft: float | None, old: Flood, old_station_ft: float | None) -> Agreement:
    if new_station_ft is None or old_station_ft is None:
        return Agreement(Outcome.NOT_CHECKED, "Both need a station on the stream.")
    if not new.profile or not old.profile:
        return Agreement(Outcome.NOT_CHECKED, "One of them gives no flood elevation.")
    (new_x, new_z), (old_x, old_z) = np.array(new.profile).T, np.array(old.profile).T
    new_x, old_x = new_x + new_station_ft, old_x + old_station_ft
    start, end = max(new_x[0], old_x[0]), min(new_x[-1], old_x[-1])
    gap_ft = max(start - end, 0)
    if new.datum != old.datum or new.datum == "assumed":
        words = f"Their datums cannot be compared: {DATUMS[new.datum]} and {DATUMS[old.datum]}."
        return Agreement(Outcome.NOT_CHECKED, words)
    if not gap_ft:
        stations = np.unique(np.clip([*new_x, *old_x], start, end))
        differences = np.interp(stations, new_x, new_z) - np.interp(stations, old_x, old_z)
        worst = np.abs(differences).argmax()
        by = hundredths(differences[worst])
        words = f"This study is {abs(by)} ft {'lower' if by < 0 else 'higher'} at station {stations[worst]:,.0f}."
        return Agreement(Outcome.MEETS if abs(by) <= AGREES_WITHIN_FT else Outcome.NEEDS_JUDGEMENT, words)

    new_is_upstream = new_x[0] > old_x[-1]
    fall = hundredths(new_z[0] - old_z[-1] if new_is_upstream else old_z[0] - new_z[-1])
    if fall < -AGREES_WITHIN_FT:
        words = (
            f"This study's flood is {-fall} ft {'lower' if new_is_upstream else 'higher'} than that one's, "
            f"which is {gap_ft:,.0f} ft {'downstream' if new_is_upstream else 'upstream'}."
        )
        return Agreement(Outcome.NEEDS_JUDGEMENT, words)
    words = f"They do not overlap. The water falls {fall} ft in the {gap_ft:,.0f} ft between them"
    if gap_ft > _NEAR_FT:
        return Agreement(Outcome.NOT_APPLICABLE, f"{words}, which is too far to judge.")
    expected = hundredths(gap_ft * (max(new.slope, old.slope) or _UNKNOWN_SLOPE))
    if fall > expected + AGREES_WITHIN_FT:
        return Agreement(Outcome.NEEDS_JUDGEMENT, f"{words}, where about {expected} ft would be usual.")
    return Agreement(Outcome.MEETS, f"{words}.")
