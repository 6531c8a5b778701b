"""Sections of the right shape at the wrong level: on another datum, or in another unit."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from hydraulics.audit.departures import ALONE_FT, TOGETHER_FT
from hydraulics.audit.ground import Comparison, datum_of
from hydraulics.audit.overlay import FITS_FT
from hydraulics.core.datums import DATUMS
from hydraulics.core.methods import OWN_CHECK
from hydraulics.core.units import hundredths
from hydraulics.doubts.doubt import NO_RISE, Case, Doubt, Reading, of_sections
from hydraulics.doubts.terrain.grades import misses_ft
from hydraulics.study.document import WORKS
from hydraulics.study.rescaling import Rescaling

_MODEL = ("plans", "sections", "structures")
_shift = partial(Doubt, "ground-datum-shift", "A datum shift between the sections and the terrain", OWN_CHECK)


def datum_doubts(case: Case, found: Comparison) -> Iterator[Doubt]:
    if shifted := found.shifted:
        most_ft = max(shifted.values(), key=abs)
        reason = f"The ground has the terrain's shape at {case.where(shifted)}, but lies as much as {_apart(most_ft)} "
        reason += (
            "it, as the other sections do not. It may be from another survey, or from another place on the stream."
        )
        edit = of_sections(shifted, lambda key, survey: dict(Rescaling(shift_ft=-shifted[key]).of(survey)))
        yield _shift(
            reason,
            "Put every section on one datum, and check their lines.",
            Reading("With them at the terrain's level", inputs=edit, eases=min(shifted.values()) > 0),
            asks=not case.bearing.isdisjoint(shifted),
            subject="some sections",
            value_ft=hundredths(most_ft),
        )
    if abs(off_ft := found.unexplained_ft) >= TOGETHER_FT:
        yield _whole_shift(case, found, off_ft)
    cut = (each for key, each in case.surveys.items() if key in case.leading and key in found.laid)
    if found.stated_ft is None and any(each.terrain_shift_ft or each.terrain == found.terrain.name for each in cut):
        reason = f"The sections were cut from terrain on another datum, and set {_apart(found.shift_ft)} it. The "
        reason += "community's records hold no shift between the two, and the flood is as far out as that figure is."
        remedy = "Show the shift, as by a surveyed height on open ground that the terrain also holds."
        yield _shift(reason, remedy, asks=True, subject="as cut", value_ft=hundredths(found.shift_ft))


def _whole_shift(case: Case, found: Comparison, off_ft: float) -> Doubt:
    """A flood from low sections is unsafe beside floors on true ground. With the floors as low, only the label is."""
    reason = f"The sections have the terrain's shape, but lie {_apart(off_ft)} it"
    reason += ", after allowing for their stated datums." if found.stated_ft else "."
    county_ft = next(filter(None, (each.datum_shift_ft for each in (case.facts, *case.facts.footprints.values()))), 0)
    if county_ft:
        matches = abs(abs(off_ft) - abs(county_ft)) <= FITS_FT
        reason += f" That {'matches' if matches else 'is not'} the county's shift from NGVD 29 to NAVD 88, "
        reason += f"{hundredths(county_ft)} ft" + ", so one of the two may be on the other datum" * matches + "."
    back, misses = Rescaling(shift_ft=-off_ft), misses_ft(case.study, found.terrain)
    words, restated = "With the sections at the terrain's level", None
    if misses and all(abs(ft - found.shift_ft) < abs(off_ft) / 3 for ft in misses):
        reason += " The ground stated beside the work is off by as much, so the whole survey seems to be."
        words, restated = "With the whole survey at the terrain's level", partial(back.of, only=WORKS)
    elif case.study.works:
        words += " and the work as stated"
    return _shift(
        reason,
        "Check the survey's benchmark and datum, and the terrain's, and give every elevation on the datum stated.",
        Reading(words, statements=restated, inputs=partial(back.of, only=_MODEL), eases=off_ft > 0),
        asks=abs(off_ft) >= ALONE_FT,  # The permit would print elevations that are not on the datum that it names.
        value_ft=hundredths(off_ft),
    )


def on_other_datum(case: Case, found: Comparison) -> str:
    """A sentence on a shift that is no fault."""
    if not hundredths(found.shift_ft) or found.unexplained_ft:
        return ""
    theirs = f"on {DATUMS[found.terrain.datum]}" if found.terrain.datum not in (None, "assumed") else "on another"
    own = "an assumed datum" if (datum := datum_of(case.study)) == "assumed" else DATUMS[datum]
    said = f"The study is on {own} and the terrain {theirs}, and the sections lie {_apart(found.shift_ft)} it"
    if found.stated_ft is None:
        return f"{said}. No shift between the two is known, so only their shapes were compared."
    return f"{said}, as the county's shift between the two would have it."


def _apart(ft: float) -> str:
    return f"{abs(hundredths(ft))} ft {'above' if ft > 0 else 'below'}"


def unit_doubts(case: Case, found: Comparison) -> Iterator[Doubt]:
    if not (units := found.units):
        return
    (height, length), _ = Counter(units.values()).most_common(1)[0]
    is_all = len(units) == len(found.laid)
    where = "In every section" if is_all else f"At {case.where(units)}"
    heights, stations = (
        f"the heights are {height:.2f} times the terrain's",
        f"the stations span {length:.2f} times the line",
    )
    slip = "feet read as meters" if max(height, length) > 1 else "meters read as feet"
    if height == length:
        reason = f"{where}, {heights} and {stations}. The model's unit is wrong: these are {slip}."
        remedy = "Correct the model's system of units."
    elif length == 1:
        reason = f"{where}, {heights}. These are {slip}" + ", or else the terrain's height unit is wrong" * is_all + "."
        remedy = "Check the unit of the sections' elevations, and the one given for the terrain's heights."
    else:
        reason = f"{where}, {stations}" + f" and {heights}" * (height != 1) + f". These are {slip}."
        remedy = "Check the unit of the sections' stations, and the site's coordinate system."
    if is_all:
        back = Rescaling(1 / height, 0, 1 / length, length**-3 if height == length else 1)
        across = Rescaling(length=1 / length)  # The works are placed by the sections' stations.
        edit = lambda study: across.of(back.of(study, _MODEL), WORKS)  # noqa: E731
    else:
        edit = of_sections(units, lambda key, s: dict(Rescaling(1 / units[key][0], 0, 1 / units[key][1]).of(s)))
    reading = Reading("In the terrain's unit", inputs=edit)
    yield Doubt("ground-unit", "A wrong unit", OWN_CHECK, reason, remedy, reading, asks=True, undermines=NO_RISE)
