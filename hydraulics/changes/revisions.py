"""Two revisions of one study: what the applicant changed, and what that did to the flood."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from hydraulics.changes.comparison import Comparison, compare, relabeled
from hydraulics.changes.inputs import NONE, Change, field_changes, plan_changes
from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Inputs, Output
from hydraulics.core.units import hundredths
from hydraulics.profiles.plan import Plan
from hydraulics.study.condition import Condition, conditions_of, plan_before_works
from hydraulics.study.document import Study
from hydraulics.study.results import Results

# These are compared as plans, or as lists of named things.
_PARTS = ("sections", "structures", "plans", "buildings", "fills", "provisions", "site", "flood", "discharge")
_IN_THE_PLAN = ("start", "slope", "start_wse_ft", "split", "regime", "friction_slope")


class Revised(Output):
    changes: tuple[Change, ...]  # the flagged ones first
    flood: Comparison | None  # of the base flood with the work in place, where the two share sections
    lowered_ft: tuple[float, float] | None = None  # the base flood before and after, if it is now lower

    @property
    def flagged(self) -> list[Change]:
        return [change for change in self.changes if change.flagged]


def compare_revisions(earlier: tuple[Study, Results], later: tuple[Study, Results]) -> Revised:
    """Existing conditions are not the applicant's to choose, so any change that could lower them is flagged."""
    (old, old_results), (new, new_results) = earlier, later
    changes, flood = [], None
    if old_results.all_sections and new_results.all_sections:
        (old_existing, old_built), (new_existing, new_built) = conditions_of(*earlier), conditions_of(*later)
        found = _between(old_existing, new_existing)
        changes += [change.model_copy(update={"outside": True}) for change in found]
        # Buildings and fill are listed by their own fields, and not again as changes to the ground.
        given = (
            replace(old_existing, plan=plan_before_works(*earlier)),
            replace(new_existing, plan=plan_before_works(*later)),
        )
        changes += [_about("Proposed", change) for change in _between(*given) if change not in found]
        try:
            pair = _base_only(old_built or old_existing), _base_only(new_built or new_existing)
            flood = compare(*pair, limits=())
        except InputError:  # they share no section
            flood = None
        changes += _floodway_changes(old, new)
    elif old_results.all_sections or new_results.all_sections:
        counts = (str(len(results.all_sections) or NONE) for results in (old_results, new_results))
        changes.append(Change(what="Cross sections", before=next(counts), after=next(counts)))
    lowered_ft = _lowered(old_results, new_results)
    changes = [*_study_changes(old, new, flood is not None, bool(lowered_ft)), *changes]
    return Revised(
        changes=tuple(sorted(changes, key=lambda change: not change.flagged)),
        flood=flood,
        lowered_ft=lowered_ft,
    )


def _base_only(condition: Condition) -> Condition:
    return replace(condition, flows={condition.base: condition.flows[condition.base]})


def _between(before: Condition, after: Condition) -> list[Change]:
    shared = (name for name in before.plan.profiles if name in after.plan.profiles)
    others = [(name, name) for name in dict.fromkeys(shared) if name not in (before.base, after.base)]
    return list(plan_changes(before.plan, relabeled(after, before).plan, [(before.base, after.base), *others]))


def _about(subject: str, change: Change) -> Change:
    return change.model_copy(update={"subject": ", ".join(filter(None, (subject, change.subject)))})


def _floodway_changes(old: Study, new: Study) -> Iterator[Change]:
    plans: list[Plan] = [
        study.plan(name) for study in (old, new) if (name := getattr(study.flood, "floodway_plan", ""))
    ]
    same_as_existing = all(
        getattr(s.flood, "floodway_plan", 0) == getattr(s.flood, "existing_plan", 1) for s in (old, new)
    )
    if len(plans) == 2 and not same_as_existing:
        pairs = [(name, name) for name in plans[0].profiles if name in plans[1].profiles]
        yield from (_about("Floodway plan", change) for change in plan_changes(plans[0], plans[1], pairs))


def _study_changes(old: Study, new: Study, planned: bool, lowered: bool) -> Iterator[Change]:
    yield from field_changes(old, new, _PARTS, subject="Project")
    yield from field_changes(old.site, new.site, subject="Site")
    lowers, omit = "A lower flood elevation allows a lower floor." * lowered, _IN_THE_PLAN if planned else ()
    yield from field_changes(old.flood, new.flood, omit, subject="Flood elevation", lowers=lowers)
    yield from _listed("Discharge", {"": old.discharge}, {"": new.discharge})
    yield from _listed("Rule value", old.provisions, new.provisions)
    for kind, olds, news in (("Building", old.buildings, new.buildings), ("Fill", old.fills, new.fills)):
        yield from _listed(kind, _by_name(olds), _by_name(news))


def _by_name(parts: Sequence[Inputs]) -> dict[str, Inputs]:
    return {dict(part)["name"]: part for part in parts}


def _listed(kind: str, olds: Mapping[str, Inputs | None], news: Mapping[str, Inputs | None]) -> Iterator[Change]:
    for name in {**olds, **news}:
        old, new, subject = olds.get(name), news.get(name), f"{kind}: {name}" if name else kind
        if old and new:
            yield from field_changes(old, new, subject=subject)
        elif old or new:
            yield Change(
                subject=subject, what=kind, before="Present" if old else NONE, after="Added" if new else "Removed"
            )


def _lowered(old: Results, new: Results) -> tuple[float, float] | None:
    """The base flood before and after, at the first place where it has been lowered: the site, or a work."""
    was = {each.name: each.bfe_ft for each in old.buildings + old.fills}
    pairs = [(old.bfe_ft, new.bfe_ft)]
    if not new.all_sections:  # Along a reach a work may simply have moved downstream, and the plans show the rest.
        pairs += [(was.get(each.name), each.bfe_ft) for each in new.buildings + new.fills]
    return next(((a, b) for a, b in pairs if a is not None and b is not None and hundredths(b) < hundredths(a)), None)
