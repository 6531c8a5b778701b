"""Two conditions of one stream: the rise at every section, and whether the inputs make it a fair one."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from hydraulics.changes.fair import fair_plan
from hydraulics.changes.inputs import Change, ground_change, plan_changes, show
from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Output
from hydraulics.profiles.output import Key
from hydraulics.study.condition import Condition, conditions_of, sections_at_work
from hydraulics.study.document import Study
from hydraulics.study.layout import Layout
from hydraulics.study.results import Results


class Rise(Output):
    profile: str
    reach: str
    station: str
    label: str
    distance_ft: float  # up the channel from the reach's last section
    before_ft: float
    after_ft: float
    fair_ft: float | None = None  # with the flagged changes undone
    in_project: bool = False

    @property
    def rise_ft(self) -> float:
        return self.after_ft - self.before_ft

    @property
    def fair_rise_ft(self) -> float | None:
        return None if self.fair_ft is None else self.fair_ft - self.before_ft


class End(Output):
    """Where the compared sections stop, with no junction beyond."""

    side: str  # upstream or downstream
    rise: Rise  # the profile that differs most there
    at_work: bool


class Comparison(Output):
    rises: tuple[Rise, ...]  # by profile, then upstream first
    ends: tuple[End, ...]  # none at normal depth, where a rise does not travel
    changes: tuple[Change, ...]  # the flagged ones first
    limits: tuple[str, ...]  # the labels of the project's sections
    not_computed: str = ""  # something in either model on which the rises rest

    @property
    def worst(self) -> Rise:
        return max(self.rises, key=lambda rise: rise.rise_ft)

    @property
    def fair_worst(self) -> Rise | None:
        fair = [rise for rise in self.rises if rise.fair_ft is not None]
        return max(fair, key=lambda rise: rise.fair_rise_ft or 0, default=None)

    @property
    def flagged(self) -> list[Change]:
        return [change for change in self.changes if change.flagged]


def compare(
    before: Condition,
    after: Condition,
    profile: str | None = None,
    *,
    limits: Collection[Key] | None = None,
    at_work: Collection[Key] = (),
) -> Comparison:
    """Every profile that the two share counts, unless one is named.

    Without `limits`, the project is taken to be `at_work` and wherever something has been built.
    """
    after = relabeled(after, before)
    pairs = _shared_profiles(before, after, profile)
    if not any(key in after.labels for key in before.labels):
        raise InputError("The two models share no section. They are matched by river, reach and name.")
    changes = list(plan_changes(before.plan, after.plan, pairs))
    project = set(_project(changes, after, at_work) if limits is None else limits)
    changes = [each.model_copy(update={"outside": (each.reach, each.station) not in project}) for each in changes]
    changes.sort(key=lambda change: not change.flagged)

    fair = None
    if before.stepped and after.stepped and project and any(change.flagged for change in changes):
        try:
            fair = Condition.solved(fair_plan(before.plan, after.plan, project), before.base)
        except InputError:  # The two cannot be spliced. The flags still stand, and the finding says so.
            fair = None
    rises = [rise for pair in pairs for rise in _rises(before, after, fair, pair, project)]
    omitted = (what for each in (before, after) for what in each.plan.touched().values())
    return Comparison(
        rises=tuple(rises),
        ends=tuple(_ends(before, rises, changes)) if before.stepped else (),
        changes=tuple(changes),
        limits=tuple(label for key, label in (before.labels | after.labels).items() if key in project),
        not_computed=next(omitted, ""),
    )


def compare_work(study: Study, results: Results) -> Comparison | None:
    """A study's existing and proposed conditions in the base flood. None if the work changes no section."""
    if not any(section.proposed for section in results.all_sections):
        return None
    existing, proposed = conditions_of(study, results)
    assert proposed
    found = compare(existing, proposed, existing.base, at_work=sections_at_work(study, results))
    layout = Layout(study)
    return found.model_copy(update={"changes": tuple(_as_buildings(each, layout, results) for each in found.changes)})


def _as_buildings(change: Change, layout: Layout, results: Results) -> Change:
    """A building is computed as a block of ground, whose height nobody proposed. Say what stands there instead."""
    names = [survey.name for survey in layout.sections]
    if change.what != "Ground" or change.reach != results.site_reach or change.station not in names:
        return change
    index = names.index(change.station)
    words = [f"{work.name} blocks stations {show(span[0])} to {show(span[1])}" for work, span in layout.blocks(index)]
    if words and (graded := results.sections[index].proposed_points):
        words.insert(0, ground_change(layout.sections[index].section().points, graded).after)
    return change.model_copy(update={"after": "; ".join(words)}) if words else change


def relabeled(condition: Condition, like: Condition) -> Condition:
    """Two models of one reach each are of the same reach, whatever they call it."""
    ours, theirs = condition.plan.reaches, like.plan.reaches
    if len(ours) > 1 or len(theirs) > 1 or ours[0].label == (label := theirs[0].label):
        return condition
    reach = ours[0].model_copy(update={"river": theirs[0].river, "name": theirs[0].name})
    return replace(
        condition,
        plan=condition.plan.model_copy(update={"reaches": (reach,)}),
        flows={name: {(label, key[1]): flow for key, flow in rows.items()} for name, rows in condition.flows.items()},
        passages={(label, key[1]): passage for key, passage in condition.passages.items()},
    )


def _shared_profiles(before: Condition, after: Condition, profile: str | None) -> list[tuple[str, str]]:
    pairs = [(name, name) for name in before.flows if name in after.flows]
    if not pairs and len(before.flows) == len(after.flows) == 1:
        pairs = [(before.base, after.base)]
    if pairs := [pair for pair in pairs if profile is None or profile in pair]:
        return pairs
    named = f"profile named “{profile}”" if profile else "profile"
    raise InputError(
        f"The two models share no {named}. One has {', '.join(before.flows)}; the other {', '.join(after.flows)}."
    )


def _project(changes: list[Change], after: Condition, at_work: Collection[Key]) -> set[Key]:
    """Where something is built. If nothing is, the work is digging or rebuilding, and is wherever that is done."""
    marks = [each for each in changes if each.builds] or [each for each in changes if each.physical and not at_work]
    project = {*at_work, *((each.reach, each.station) for each in marks if each.station)}
    for reach in after.plan.reaches:  # a crossing has a face on the section below it too
        names = [survey.name for survey in reach.sections]
        crossed = (each.section for each in reach.structures if (reach.label, each.section) in project)
        project |= {(reach.label, names[names.index(name) + 1]) for name in crossed}
    return project


def _rises(
    before: Condition, after: Condition, fair: Condition | None, pair: tuple[str, str], project: set[Key]
) -> Iterator[Rise]:
    olds, news, fairs = before.flows[pair[0]], after.flows[pair[1]], fair.flows[pair[0]] if fair else {}
    for reach in before.plan.reaches:
        distance_ft = sum(survey.length_channel_ft or 0 for survey in reach.sections[:-1])
        for survey in reach.sections:
            if (key := (reach.label, survey.name)) in news:
                yield Rise(
                    profile=pair[0],
                    reach=reach.label,
                    station=survey.name,
                    label=before.labels[key],
                    distance_ft=max(round(distance_ft, 6), 0),
                    before_ft=olds[key].flood_wse_ft,
                    after_ft=news[key].flood_wse_ft,
                    fair_ft=fairs[key].flood_wse_ft if key in fairs else None,
                    in_project=key in project,
                )
            distance_ft -= survey.length_channel_ft or 0


def _ends(before: Condition, rises: list[Rise], changes: list[Change]) -> Iterator[End]:
    plan = before.plan
    # A crossing lies below its section, so that section is still upstream of the work.
    worked = {
        (c.reach, c.station) for c in changes if c.physical and not (c.outside or c.subject or c.what == "Crossing")
    }
    for index, reach in enumerate(plan.reaches):
        here = [rise for rise in rises if rise.reach == reach.label]
        for side, joins, end in (("upstream", "downstream", 0), ("downstream", "upstream", -1)):
            if here and not any(index in getattr(junction, joins) for junction in plan.junctions):
                station = here[end].station
                rise = max((each for each in here if each.station == station), key=lambda each: abs(each.rise_ft))
                yield End(side=side, rise=rise, at_work=(reach.label, station) in worked)
