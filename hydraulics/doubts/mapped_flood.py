"""What a study says of FEMA's flood, beside what the community's map says where each work stands."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from hydraulics.core.datums import DATUMS
from hydraulics.core.units import hundredths, plain
from hydraulics.doubts.doubt import MOVED_FT, Case, Doubt, Edit, Reading, of_site, up_to
from hydraulics.doubts.fema import AGREES_WITHIN_FT
from hydraulics.study.document import WORKS, Study
from hydraulics.study.floods import PUBLISHED_METHODS, Borrowed, MapFlood, SheetFlood
from hydraulics.study.map_answer import MapAnswer, MappedBfe, MappedLine, NearestLine
from hydraulics.study.readings import changed

_CITATION = "44 CFR 60.3(c) and 59.1, base flood elevation"
_READ_THE_PROFILE = "Read the elevation from the profile in FEMA's Flood Insurance Study"
_TITLE = "What the study says of FEMA's elevation"
# Our own: how far the flood at a place may be below the map's nearest line, and how much more for each foot from it.
_BELOW_LINE_FT, _FALL = 1, 0.01


class _Place(NamedTuple):
    """One work, or under the name "" the site, and the map's flood there."""

    name: str
    bfe: MappedBfe
    shift_ft: float  # from the map's datum to the site's
    is_drawn: bool

    @property
    def highest_ft(self) -> float:
        return self.bfe.highest_ft + self.shift_ft

    @property
    def label(self) -> str:
        return self.name if self.is_drawn else "the parcel"

    def says(self) -> str:
        bfe, figure = self.bfe, f"{hundredths(self.bfe.bfe_ft)} ft"
        lines = f"{bfe.lowest_line or bfe.downstream} and {bfe.upstream}"
        said = f"puts {self.label} between {lines}" if bfe.is_estimate else f"gives {figure} for {self.label}"
        return f"the community's map {said}" + f" (add {hundredths(self.shift_ft)} ft for the site's datum)" * bool(
            self.shift_ft
        )


def filled_from_map(case: Case) -> tuple[Case, list[Doubt]]:
    """FEMA's figures bind a new study too, so those that it leaves blank are taken from the map."""
    study, site = case.study, case.study.site
    velocities = (each.velocity_fps for each in _answers(case).values())
    if site.zone == "AO" and site.velocity_fps is None and (fps := max(filter(None, velocities), default=None)):
        study = of_site(velocity_fps=fps)(study)
    # Along a long parcel the map's highest may be far above the flood at the work, and is no figure to fail it by.
    blank = [
        each
        for each in _places(case)
        if study.effective_bfe_ft(each.name) is None and (each.is_drawn or not each.bfe.lowest_line)
        if site.zone in ("AE", "AH") and study.flood.method not in PUBLISHED_METHODS
    ]
    levels = {each.name: each.bfe.bfe_ft + each.shift_ft for each in blank}
    study = _with_femas(study, levels) if levels else study
    estimates = [each for each in blank if each.bfe.is_estimate]
    reason = "".join(f"FEMA's elevation is not given, so it is estimated {each.bfe.between}." for each in estimates[:1])
    doubts = [_estimate(reason, {each.name: each.highest_ft for each in estimates})] if estimates else []
    return case if study is case.study else Case(study, case.results, case.facts), doubts


def _with_femas(study: Study, levels_ft: Mapping[str, float]) -> Study:
    works = {
        key: tuple(
            changed(w, effective_bfe_ft=levels_ft[w.name]) if w.name in levels_ft else w for w in getattr(study, key)
        )
        for key in WORKS
    }
    return of_site(effective_bfe_ft=levels_ft[""])(study) if "" in levels_ft else changed(study, **works)


def mapped_flood_doubts(case: Case) -> Iterator[Doubt]:
    yield from _elevation(case)
    yield from _unestimated(case)
    yield from _datum(case)
    yield from _sheet_flow(case)
    yield from _panel(case)


def _estimate(reason: str, levels_ft: Mapping[str, float], statements: Edit | None = None) -> Doubt:
    return Doubt(
        "estimated-bfe",
        "Base flood elevation estimated from the map",
        _CITATION,
        f"{reason} An estimate between two lines can be feet off.",
        f"{_READ_THE_PROFILE}, or build from the upstream line's elevation.",
        replace(up_to("At the upstream line's elevation", levels_ft), statements=statements),
    )


def _elevation(case: Case) -> Iterator[Doubt]:
    """A reading between the two lines is no departure. A new map can leave an earlier estimate below them."""
    flood, results = case.study.flood, case.results
    given = [(place, ft) for place in _places(case) if (ft := _stated_ft(case, place.name)) is not None]
    if isinstance(flood, MapFlood) and results.bfe_ft is not None:
        own_ft = (flood.upstream_bfe_ft or flood.bfe_ft) + (flood.datum_shift_ft or 0)
        levels = dict.fromkeys(("", *(each.name for each in results.exposures)), own_ft)
        levels |= {place.name: max(place.highest_ft, own_ft) for place, _ in given if place.bfe.is_estimate}
        if (by_ft := max(levels.values()) - results.bfe_ft) > 0:
            with_floodway_ft = case.study.site.floodway_bfe_ft  # which is as much higher at the upstream line
            lifted = None if with_floodway_ft is None else of_site(floodway_bfe_ft=with_floodway_ft + by_ft)
            yield _estimate(f"The base flood elevation is from {flood.source}.", levels, lifted)

    if low := [(place, ft) for place, ft in given if _is_below(ft - place.shift_ft, place.bfe)]:
        place, ft = max(low, key=lambda pair: pair[0].highest_ft - pair[1])
        reason = f"The study gives {hundredths(ft)} ft, but {place.says()}."
        remedy = f"{_READ_THE_PROFILE} again and check its datum, or show the letter by which FEMA has changed it."
        if not _is_below(ft - place.shift_ft, place.bfe, anywhere=True):
            reason = f"The study gives {hundredths(ft)} ft, which holds only for the downstream part of {place.label}."
            reason += f" Its upstream part lies {place.bfe.between}."
            remedy = "Draw each work's footprint on the map, and give the elevation at its upstream edge."
        reading = up_to("At the map's elevation", {each.name: each.highest_ft for each, _ in low})
        yield Doubt("mapped-bfe", _TITLE, _CITATION, reason, remedy, reading)
    elif given and all(hundredths(ft - place.highest_ft) > AGREES_WITHIN_FT for place, ft in given):
        place, ft = given[0]
        yield Doubt(
            "mapped-bfe",
            _TITLE,
            _CITATION,
            f"The study gives {hundredths(ft)} ft, but {place.says()}. The higher is used.",
            "",
        )


def _unestimated(case: Case) -> Iterator[Doubt]:
    """Where no two lines enclose the work, the nearest still tells a reading that is feet too low."""
    answers = _answers(case)
    given = {
        name: ft for name, each in answers.items() if each.no_bfe_because and (ft := _stated_ft(case, name)) is not None
    }
    levels, reason, reading = {}, "So the study's figure has not been compared with it.", None
    for name, ft in given.items():
        line = answers[name].nearest_line
        if line is None or (shift_ft := _shift_ft(case.study, answers[name], line)) is None:
            continue
        if ft - shift_ft < line.bfe_ft - _BELOW_LINE_FT - _FALL * line.distance_ft:
            levels[name] = line.bfe_ft + shift_ft
            where = f"is {line.distance_ft:,.0f} ft away" if line.distance_ft else "crosses the site"
            reason = f"But {line} {where}, and the study gives only {hundredths(ft - shift_ft)} ft on the map's datum."
            reading = up_to("At that line's elevation", levels)
    if given:
        yield Doubt(
            "mapped-bfe",
            _TITLE,
            _CITATION,
            f"The community's map gives no elevation here. {reason}",
            f"{_READ_THE_PROFILE} again, at the work's upstream edge, and draw the work on the map." * bool(reading),
            reading,
            subject="Where the map gives none",
        )


def _is_below(ft: float, bfe: MappedBfe, *, anywhere: bool = False) -> bool:
    """Below what FEMA's profile could show where the place's flood is highest, or else anywhere on the place."""

    def least(line: MappedLine) -> Decimal:
        return hundredths(line.bfe_ft) - (MOVED_FT / 2 if line.is_section else AGREES_WITHIN_FT)

    if not bfe.is_estimate:
        return hundredths(bfe.bfe_ft - ft) >= MOVED_FT
    top = min(map(least, bfe.lines))
    if not bfe.lowest_line:
        return hundredths(ft) < top
    # A line that crosses the place may lie just above the work.
    near_top = hundredths(min(each.bfe_ft for each in bfe.lines)) - AGREES_WITHIN_FT
    return hundredths(ft) < (least(bfe.lowest_line) if anywhere else max(near_top, least(bfe.lowest_line)))


def _stated_ft(case: Case, name: str) -> float | None:
    """The highest elevation that the study gives as FEMA's, on the site's datum."""
    published = case.results.bfe_ft if case.study.flood.method in PUBLISHED_METHODS else None
    return max((ft for ft in (published, case.study.effective_bfe_ft(name)) if ft is not None), default=None)


def _answers(case: Case) -> dict[str, MapAnswer]:
    """A house and its pad may share a name, and then the one's footprint does not place the other."""
    works, facts = case.study.works, case.facts
    undrawn = {work.name for work in works if not facts.footprint_of(work)}
    return {work.name: facts if work.name in undrawn else facts.at(work) for work in works} or {"": facts}


def _places(case: Case) -> list[_Place]:
    return [
        _Place(name, answer.bfe, shift_ft, answer is not case.facts)
        for name, answer in _answers(case).items()
        if answer.bfe and (shift_ft := _shift_ft(case.study, answer, answer.bfe)) is not None
    ]


def _shift_ft(study: Study, answer: MapAnswer, bfe: MappedBfe | NearestLine) -> float | None:
    """The study's own where it has one, which is doubted apart. A map that names no datum is taken as the flood's."""
    flood = study.flood
    if isinstance(flood, Borrowed) and bfe.datum in (None, flood.datum) and flood.datum_shift_ft is not None:
        return flood.datum_shift_ft
    return answer.shift_ft(bfe.datum or study.site.datum, study.site.datum)


def _datum(case: Case) -> Iterator[Doubt]:
    site, flood, answers = case.study.site, case.study.flood, _answers(case).values()
    doubt = partial(Doubt, "mapped-datum", "What the study says of the datum", "44 CFR 59.1, mean sea level")
    apart = {each.bfe.datum for each in answers if each.bfe and _shift_ft(case.study, each, each.bfe) is None}
    # Where the study names the map's datum, the finding on datums asks this already.
    if on_map := min(filter(None, apart - {site.paperwork.map_datum}), default=None):
        reason = f"FEMA's elevation here is on {DATUMS[on_map]}, and the study on {DATUMS[site.datum]}. "
        reason += "With no shift between them, the two cannot be compared."
        yield doubt(reason, "Give FEMA's elevation on its own datum, with the shift.", asks=True)
    elif isinstance(flood, Borrowed) and flood.datum != site.datum and (own_ft := flood.datum_shift_ft) is not None:
        county_ft = next((ft for each in answers if (ft := each.shift_ft(flood.datum, site.datum)) is not None), own_ft)
        if abs(hundredths(county_ft - own_ft)) >= MOVED_FT:
            reason = f"The study adds {hundredths(own_ft)} ft to go from {DATUMS[flood.datum]} to "
            reason += f"{DATUMS[site.datum]}, but FEMA's figure for the county is {hundredths(county_ft)} ft."
            reading = _of_flood("With FEMA's shift", datum_shift_ft=county_ft) if county_ft > own_ft else None
            yield doubt(reason, "Use FEMA's shift, or show that its study gives another for this stream.", reading)


def _of_flood(words: str, **fields: object) -> Reading:
    return Reading(words, statements=lambda study: changed(study, flood=changed(study.flood, **fields)))


def _sheet_flow(case: Case) -> Iterator[Doubt]:
    flood, site, answers = case.study.flood, case.study.site, _answers(case).values()
    citation, remedy = "44 CFR 60.3(c)(7) and (c)(8)", "Use the map's figure, or draw each work's footprint on the map."
    depth_ft = max(filter(None, (each.depth_ft for each in answers)), default=None)
    if isinstance(flood, SheetFlood) and depth_ft and hundredths(depth_ft) != hundredths(flood.depth_ft or 0):
        stated = f"a depth of {plain(flood.depth_ft)} ft" if flood.depth_ft else "no depth"
        reason = f"The study gives {stated}, but the community's map gives {plain(depth_ft)} ft."
        reading = _of_flood("At the map's depth", depth_ft=depth_ft, no_depth_number=False)
        is_lower = depth_ft > (flood.depth_ft or 0)
        yield Doubt(
            "mapped-depth", "What the study says of the depth", citation, reason, remedy, reading if is_lower else None
        )
    fps = max(filter(None, (each.velocity_fps for each in answers)), default=None)
    if fps and site.velocity_fps and hundredths(site.velocity_fps) < hundredths(fps):
        reason = f"The study gives {plain(site.velocity_fps)} ft/s, but the community's map gives {plain(fps)} ft/s."
        reading = Reading("At the map's velocity", statements=of_site(velocity_fps=fps))
        yield Doubt("mapped-velocity", "What the study says of the velocity", citation, reason, remedy, reading)


def _panel(case: Case) -> Iterator[Doubt]:
    """People give a panel by its last few characters. Its last letter changes with each new edition."""
    stated, answers = case.study.site.paperwork.map_panel, (case.facts, *_answers(case).values())
    panels = list(dict.fromkeys(each.number for answer in answers for each in answer.panels))
    bare = "".join(filter(str.isalnum, stated.upper()))
    if bare and panels and not any(number.upper()[-5:].lstrip("0") in bare for number in panels):
        reason = f"The study names panel {stated}, but the community's map shows the site on {' and '.join(panels)}."
        yield Doubt("mapped-panel", "What the study says of the map panel", "44 CFR 60.3", reason, "Correct the panel.")
