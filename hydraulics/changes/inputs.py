"""Every input that differs between two plans or two studies, in the words of its form."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from hydraulics.core.inputs import Choices, Inputs, InWords, Output, Rows, marker
from hydraulics.core.units import hundredths, plain
from hydraulics.crossings.structures import Dam, Structure
from hydraulics.profiles.laterals import Lateral
from hydraulics.profiles.plan import SET_CHANGES, Boundary, Junction, ModelSection, Plan, Reach
from hydraulics.sections.boundary import Point
from hydraulics.sections.ground import greatest_fill_ft

NONE = "None"
ROUGHNESS_FIELDS = ("n_left", "n_channel", "n_right", "n_by_station")
LENGTH_FIELDS = ("length_left_ft", "length_channel_ft", "length_right_ft")

_MOST_CHARACTERS = 240
_PLAN_OPTIONS = ("regime", "split", "friction_slope")
_BLOCKS = ("ineffective", "permanent_ineffective", "obstructions", "levees", "lid")


class Change(Output):
    reach: str = ""
    station: str = ""  # blank where it is not at one section
    subject: str = ""
    what: str
    before: str
    after: str
    builds: bool = False  # it puts something in the flood's way, and so marks where the project is
    physical: bool = False  # real work could account for it, within the project's limits
    lowers: str = ""  # how it could lower the computed flood
    outside: bool = False  # of the project's limits

    @property
    def flagged(self) -> bool:
        """Whether it could hide a rise."""
        return bool(self.lowers) and (self.outside or not self.physical)


def show(value: Any) -> str:
    """
    >>> show(((0.0, 1.5), (2.0, None))), show(True), show(())
    ('0, 1.5; 2, None', 'Yes', 'None')
    """
    if value is None or value in ("", ()):
        return NONE
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, Inputs):
        return show([each for _, each in value if each not in (None, "")])
    if isinstance(value, tuple | list):
        return ("; " if value and isinstance(value[0], tuple | Inputs) else ", ").join(map(show, value))
    return plain(round(value, 6)) if isinstance(value, float) else str(value)


def field_changes(before: Inputs, after: Inputs, omit: Collection[str] = (), **place: Any) -> Iterator[Change]:
    """Each field that differs, looking inside those that hold other inputs."""
    for name, declared in (type(before).model_fields | type(after).model_fields).items():
        old, new, title = getattr(before, name, None), getattr(after, name, None), declared.title
        title = title or name.replace("_", " ").capitalize()
        if name in omit or old == new or (show(old) == show(new) == NONE):
            continue
        if isinstance(old, dict) and isinstance(new, dict):
            for key in old | new:
                if old.get(key) != new.get(key):
                    what = f"{title}: {key.replace('-', ' ')}"
                    yield Change(what=what, **_pair(old.get(key), new.get(key)), **place)
            continue
        olds, news = (value if isinstance(value, tuple) else (value,) for value in (old, new))
        if len(olds) == len(news) and all(isinstance(each, Inputs) for each in (*olds, *news)):
            for number, pair in enumerate(zip(olds, news, strict=True), start=1):
                prefix = f"{title} {number}" if len(olds) > 1 else title
                for change in field_changes(*pair, **place):
                    yield change.model_copy(update={"what": f"{prefix}: {change.what}"})
            continue
        if choices := marker(declared, Choices):
            old, new = choices.labels.get(old or ""), choices.labels.get(new or "")
        elif words := marker(declared, InWords):
            old, new = old and words.of(old), new and words.of(new)
            new = f"{new} (redrawn)" if new == old else new
        elif table := marker(declared, Rows):
            title += f" ({', '.join(column.words for column in table.columns)})"
        yield Change(what=title, **_pair(old, new), **place)


def _pair(old: Any, new: Any) -> dict[str, Any]:
    """Two values as text. Of two long tables, only the rows that differ."""
    if isinstance(old, tuple) and isinstance(new, tuple) and len(show(old) + show(new)) > _MOST_CHARACTERS:
        old, new = tuple(row for row in old if row not in new), tuple(row for row in new if row not in old)
    texts = (text if len(text) <= _MOST_CHARACTERS else f"{text[:_MOST_CHARACTERS]}…" for text in map(show, (old, new)))
    return dict(zip(("before", "after"), texts, strict=True))


def plan_changes(before: Plan, after: Plan, profiles: Sequence[tuple[str, str]]) -> Iterator[Change]:
    """`profiles` pairs the names of those that are compared."""
    others = set(Plan.model_fields) - set(_PLAN_OPTIONS)
    yield from field_changes(before, after, others, lowers="Another way of computing gives other numbers by itself.")
    yield from field_changes(
        before, after, set(Plan.model_fields) - {"profiles", "floodway_offsets_ft", "equal_reduction"}
    )
    old, new = (tuple(_junction_in_words(plan, each) for each in plan.junctions) for plan in (before, after))
    if set(old) != set(new):
        yield Change(what="Junctions and their lengths (ft)", **_pair(old, new), lowers="It changes the stream's path.")
    olds, news = ({reach.label: reach for reach in plan.reaches} for plan in (before, after))
    for label in olds | news:
        if label not in news:
            yield Change(reach=label, what="Reach", before=label, after=NONE, lowers="No rise is found on it.")
        elif label not in olds:
            yield Change(reach=label, what="Reach", before=NONE, after=label)
        else:
            for first, second in profiles:
                columns = before.profiles.index(first), after.profiles.index(second)
                yield from _flow_changes(olds[label], news[label], columns, first)
            yield from _reach_changes(olds[label], news[label])
            yield from _lateral_changes(before, after, label)
            yield from _omission_changes(before, after, label)


def _junction_in_words(plan: Plan, junction: Junction) -> str:
    above, below = (
        " and ".join(plan.reaches[i].label for i in side) for side in (junction.upstream, junction.downstream)
    )
    words = [junction.name, show(junction.lengths_ft), f"from {above} to {below}"]
    if junction.momentum:
        words.append(f"by momentum at angles {show(junction.angles_deg)}")
        words += ["with friction"] * junction.friction + ["with weight"] * junction.weight
    return ", ".join(words + ["optimized"] * junction.optimized)


def _omission_changes(before: Plan, after: Plan, label: str) -> Iterator[Change]:
    """Only whether there is one at a section, since its words name the file that it came from."""
    was, now = (
        {
            o.section or "": o.what
            for o in plan.omissions
            if o.reach is not None and plan.reaches[o.reach].label == label
        }
        for plan in (before, after)
    )
    for station in sorted(was.keys() ^ now.keys()):
        figures, lowers = _pair(was.get(station), now.get(station)), "Its effect on the flood is not known."
        yield Change(reach=label, station=station, what="Not computed", **figures, physical=True, lowers=lowers)


def _lateral_changes(before: Plan, after: Plan, label: str) -> Iterator[Change]:
    """Only a lateral structure that is optimized can change the flood."""
    was, now = (
        {each.name: (each, each.to_reach is not None and plan.reaches[each.to_reach].label) for each in reach.laterals}
        for plan in (before, after)
        for reach in plan.reaches
        if reach.label == label
    )
    for name in was | now:
        (old, old_end), (new, new_end) = (side.get(name, (None, False)) for side in (was, now))
        given = [each for each in (new, old) if each]
        place: dict[str, Any] = {"reach": label, "station": given[0].section, "subject": f"Lateral structure {name}"}
        place["lowers"] = "Water that leaves the stream lowers the flood in it." * any(e.optimized for e in given)
        if old and new:
            yield from field_changes(old.for_profiles([]), new.for_profiles([]), {"to_reach"}, **place)
            if old_end != new_end:
                yield Change(what="Leads to", **_pair(old_end or None, new_end or None), **place)
        else:
            yield Change(what="Lateral structure", **_pair(old and "Present", new and "Present"), **place)


def discharges(reach: Reach) -> dict[str, tuple[float, ...]]:
    """Those of every profile, at every section."""
    found: dict[str, tuple[float, ...]] = {}
    row: tuple[float, ...] = ()
    for survey in reach.sections:
        found[survey.name] = row = reach.flows.get(survey.name, row)
    return found


def _flow_changes(before: Reach, after: Reach, columns: tuple[int, int], profile: str) -> Iterator[Change]:
    place: dict[str, Any] = {"reach": before.label, "subject": profile}
    olds, news, last = discharges(before), discharges(after), None
    for name in filter(news.__contains__, olds):
        pair = old, new = olds[name][columns[0]], news[name][columns[1]]
        if pair != last and abs(new / old - 1) > 1e-6:
            lowers = "Less water makes a lower flood." * (new < old)
            figures = _pair(round(old, 2), round(new, 2))
            yield Change(station=name, what="Discharge from here down (cfs)", **figures, lowers=lowers, **place)
        last = pair

    sides = list(zip((before, after), columns, strict=True))
    for end, index in (("downstream", -1), ("upstream", 0)):
        first, second = (
            boundary_in_words(rows[column], reach.sections[index].name) if (rows := getattr(reach, end)) else NONE
            for reach, column in sides
        )
        if first != second:
            lowers = "The whole profile is worked from its boundary."
            yield Change(what=f"{end.capitalize()} boundary", before=first, after=second, lowers=lowers, **place)

    was, now = ({name: ft for name, at, ft in reach.forced if at == column} for reach, column in sides)
    for name in was | now:
        if was.get(name) != now.get(name):
            lowers, figures = "A typed water surface overrides the computed one.", _pair(was.get(name), now.get(name))
            yield Change(station=name, what="Forced water surface (ft)", **figures, lowers=lowers, **place)
    set_before, set_after = (
        {each.section: (SET_CHANGES[each.kind], each.value) for each in reach.changes if each.profile == column}
        for reach, column in sides
    )
    for name in set_before | set_after:
        if set_before.get(name) != set_after.get(name):
            figures = _pair(set_before.get(name), set_after.get(name))
            yield Change(station=name, what="Set change", **figures, lowers="It moves the flood by itself.", **place)
    gates, reset = (
        {
            (each.section, each.name, gate.name): gate.setting(column)
            for each in (*reach.structures, *reach.laterals)
            if isinstance(each, Dam | Lateral)
            for gate in each.gates
        }
        for reach, column in sides
    )
    for key in filter(reset.__contains__, gates):
        if gates[key] != reset[key]:  # How gates are worked is no part of what is built, so this is flagged anywhere.
            what, figures = (
                f"Gate {key[2]} at {key[1]}: how many are open, and how far (ft)",
                _pair(gates[key], reset[key]),
            )
            yield Change(station=key[0], what=what, **figures, lowers="Gates opened further lower the flood.", **place)
    walls, moved = (
        {each.station: (each.method, each.first, each.second) for each in reach.encroachments if each.profile == column}
        for reach, column in sides
    )
    for name in walls | moved:
        if walls.get(name) != moved.get(name):
            figures = _pair(walls.get(name), moved.get(name))
            yield Change(station=name, what="Encroachment (method, and its values)", **figures, **place)


def boundary_in_words(boundary: Boundary | None, section: str) -> str:
    if boundary is None:
        return NONE
    words = {
        "known": f"Water surface {show(boundary.wse_ft)} ft",
        "normal": f"Normal depth on a slope of {show(boundary.slope)}",
        "critical": "Critical depth",
        "rating": f"Rating curve ({show(boundary.rating)})",
    }
    return f"{words[boundary.kind]} at section {section}"


def stretches(reach: Reach, shared: Collection[str]) -> dict[str, Sequence[ModelSection]]:
    """For each shared section but the last: it, and those below it down to the next shared one."""
    starts = [index for index, survey in enumerate(reach.sections) if survey.name in shared]
    return {reach.sections[start].name: reach.sections[start:end] for start, end in pairwise(starts)}


def _reach_changes(before: Reach, after: Reach) -> Iterator[Change]:
    olds, news = ({survey.name: survey for survey in reach.sections} for reach in (before, after))
    shared = olds.keys() & news.keys()
    old_runs, new_runs = stretches(before, shared), stretches(after, shared)
    between = {survey.name for run in new_runs.values() for survey in run}
    was, now = ({each.section: each for each in reach.structures} for reach in (before, after))
    for name in olds | news:
        place: dict[str, Any] = {"reach": before.label, "station": name}
        if name not in news:
            lowers = "It may have been the narrow place that held the flood up."
            yield Change(what="Section", before="Present", after="Removed", physical=True, lowers=lowers, **place)
        elif name not in olds:
            yield Change(what="Section", before=NONE, after="Added", physical=True, builds=name in between, **place)
        else:
            yield from _section_changes(olds[name], news[name], place)
            if name in old_runs and name in new_runs:
                yield from _length_changes(old_runs[name], new_runs[name], place)
        if (ratings := (before.ratings.get(name), after.ratings.get(name)))[0] != ratings[1]:
            lowers = "A rating curve overrides the computed water surface."
            yield Change(what="Rating curve (cfs, ft)", **_pair(*ratings), lowers=lowers, **place)
        yield from _structure_changes(was.get(name), now.get(name), place)


def _length_changes(before: Sequence[ModelSection], after: Sequence[ModelSection], place: Any) -> Iterator[Change]:
    old, new = (np.sum([survey.link().lengths_ft for survey in run], axis=0).round(2) for run in (before, after))
    if (old != new).any():
        lowers = "A shorter stream has less friction." * bool((new < old).any())
        what = "Lengths to the next shared section: left, channel, right (ft)"
        yield Change(what=what, **_pair(old.tolist(), new.tolist()), lowers=lowers, **place)


def _section_changes(before: ModelSection, after: ModelSection, place: dict[str, Any]) -> Iterator[Change]:
    if before == after:
        return
    if before.points != after.points:
        yield ground_change(before.points, after.points, **place)
    if before.banks_ft != after.banks_ft:
        lowers = "Moving a bank changes how capacity is counted."
        yield Change(
            what="Bank stations (ft)", **_pair(before.banks_ft, after.banks_ft), physical=True, lowers=lowers, **place
        )
    if (
        before.levees == after.levees
        and (sides := [list(each.sides_of_levees()) for each in (before, after)])[0] != sides[1]
    ):
        yield Change(what="Sides of the levees", **_pair(*sides), lowers="It opens other ground to flow.", **place)
    old_n, new_n = _n_across(before, after)
    if (old_n != new_n).any():
        old, new = (tuple(n for _, n in survey.roughness) for survey in (before, after))
        figures = _pair(old, new) if old != new else _pair(before.roughness, after.roughness)
        what = "Manning's n, left to right" if old != new else "Manning's n by station"
        yield Change(what=what, **figures, lowers="A lower n lowers the flood." * is_smoother(before, after), **place)
    for name in ("contraction", "expansion", "slope", "cut_line", "proposed_points", *_BLOCKS):
        old_value, new_value = getattr(before, name), getattr(after, name)
        if old_value == new_value:
            continue
        more: dict[str, Any] = {}
        if name in _BLOCKS:
            # Something is built only if all that stood before still stands, or stands wider and higher.
            grown = all(any(_covers(row, old_row) for row in new_value or ()) for old_row in old_value or ())
            more = {"physical": True, "builds": grown, "lowers": "It opens more of the section to flow." * (not grown)}
        elif name == "slope":
            more = {"lowers": "A steeper slope lowers the flood." * ((new_value or 1) > (old_value or 0))}
        elif name in ("contraction", "expansion"):
            more = {"lowers": "Smaller losses lower the flood." * ((new_value or 0) < (old_value or 0))}
        yield from field_changes(before, after, set(ModelSection.model_fields) - {name}, **more, **place)


def _covers(row: tuple[float, ...], old: tuple[float, ...]) -> bool:
    return row == old or (len(row) == 3 and row[0] <= old[0] and row[1] >= old[1] and (row[2] or 0) >= (old[2] or 0))


def _n_across(before: ModelSection, after: ModelSection) -> list[np.ndarray]:
    """The n of each, over every stretch of the ground that they share."""
    left, right = max(before.points[0][0], after.points[0][0]), min(before.points[-1][0], after.points[-1][0])
    cuts = np.unique(np.clip([left, right, *(x for x, _ in before.roughness + after.roughness)], left, right))
    middles = ((cuts[:-1] + cuts[1:]) / 2)[np.diff(cuts) > 0.01]
    tables = (np.transpose(survey.roughness) for survey in (before, after))
    return [values[stations[1:].searchsorted(middles)] for stations, values in tables]


def is_smoother(before: ModelSection, after: ModelSection) -> bool:
    old, new = _n_across(before, after)
    return bool((new < old).any())


def ground_change(old: Sequence[Point], new: Sequence[Point], **place: Any) -> Change:
    left, right = max(old[0][0], new[0][0]), min(old[-1][0], new[-1][0])
    up, down = hundredths(greatest_fill_ft(old, new, left, right)), hundredths(greatest_fill_ft(new, old, left, right))
    wider, narrower = new[0][0] < old[0][0] or new[-1][0] > old[-1][0], left > old[0][0] or right < old[-1][0]
    words = [f"raised by up to {up} ft"] * bool(up) + [f"lowered by up to {down} ft"] * bool(down)
    words += [f"now from station {show(new[0][0])} to {show(new[-1][0])}"] * (wider or narrower)
    return Change(
        what="Ground",
        before=f"{len(old)} points, lowest {hundredths(min(z for _, z in old))} ft",
        after=(", ".join(words) or f"{len(new)} points on the same line").capitalize(),
        physical=True,
        builds=(up > 0 and 4 * up >= down) or narrower,  # a token of fill does not make digging part of the project
        lowers="A larger section carries the flood lower." * bool(down or wider),
        **place,
    )


def _structure_changes(before: Structure | None, after: Structure | None, place: dict[str, Any]) -> Iterator[Change]:
    lowers = "A change to a crossing can lessen its backwater."
    ratings = [each.outlet_rating if isinstance(each, Dam) else () for each in (before, after)]
    if before and after and ratings[0] != ratings[1]:
        typed = "A typed rating can pass any discharge."
        yield Change(subject=after.name, what="Outlet rating (ft, cfs)", **_pair(*ratings), lowers=typed, **place)
    before, after = (each.for_profiles([]) if isinstance(each, Dam) else each for each in (before, after))
    if before and after and before.method == after.method and _barrels(before) == _barrels(after):
        yield from field_changes(
            before, after, {"status", "outlet_rating"}, subject=after.name, physical=True, lowers=lowers, **place
        )
    elif before or after:
        old, new = (each and f"{each.name}: {each.summary}" for each in (before, after))
        more: dict[str, Any] = {"builds": not before, "lowers": lowers * bool(before)}
        yield Change(what="Crossing", **_pair(old, new), physical=True, **more, **place)


def _barrels(structure: Structure) -> int:
    return len(getattr(structure, "culverts", ()))
