"""Two revisions of one study: what the applicant changed, and what that did to the flood."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from hydraulics.changes.comparison import Comparison, compare, relabeled
from hydraulics.changes.inputs import NONE, Change, field_changes, plan_changes
from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Inputs, Output
from hydraulics.core.units import hundredths
from hydraulics.profiles.plan import Plan
from hydraulics.study.condition import Condition, conditions_of, plan_before_works
from hydraulics.study.document import WORKS, Study
from hydraulics.study.floods import METHOD_NAMES
from hydraulics.study.results import Results
from hydraulics.study.works import Work

# These are compared as plans, or as lists of named things.
_PARTS = ("sections", "structures", "plans", *WORKS, "provisions", "site", "flood", "discharge")
_IN_THE_PLAN = ("start", "slope", "start_wse_ft", "split", "regime", "friction_slope")
_NOTABLE_FT = Decimal("0.05")  # along a reach, the flood at a work moves a little with any change to the work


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
    lowered_ft = lowered(earlier, later)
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


def _study_changes(old: Study, new: Study, planned: bool, is_lower: bool) -> Iterator[Change]:
    yield from field_changes(old, new, _PARTS, subject="Project")
    yield from field_changes(old.site, new.site, subject="Site")
    lowers, omit = "A lower flood elevation allows a lower floor." * is_lower, _IN_THE_PLAN if planned else ()
    if old.flood.method == new.flood.method:
        yield from field_changes(old.flood, new.flood, omit, subject="Flood elevation", lowers=lowers)
    else:
        before, after = (METHOD_NAMES[each.flood.method] for each in (old, new))
        yield Change(subject="Flood elevation", what="Method", before=before, after=after, lowers=lowers)
    yield from _listed("Discharge", {"": old.discharge}, {"": new.discharge})
    yield from _listed("Rule value", old.provisions, new.provisions)
    for key in WORKS:
        if works := (olds := getattr(old, key)) + (news := getattr(new, key)):
            yield from _listed(works[0].noun, *_by_name(olds, news))


def _by_name(olds: Sequence[Work], news: Sequence[Work]) -> tuple[dict[str, Work], dict[str, Work]]:
    """Those that have gone are paired, in order, with those that are new, so that a new name hides no change."""
    before, after = ({each.name: each for each in works} for works in (olds, news))
    gone, come = [name for name in before if name not in after], [name for name in after if name not in before]
    renamed = dict(zip(gone, come, strict=False))
    return {renamed.get(name, name): work for name, work in before.items()}, after


def _listed(kind: str, olds: Mapping[str, Inputs | None], news: Mapping[str, Inputs | None]) -> Iterator[Change]:
    for name in {**olds, **news}:
        old, new, subject = olds.get(name), news.get(name), f"{kind}: {name}" if name else kind
        if old and new:
            yield from field_changes(old, new, subject=subject)
        elif old or new:
            yield Change(
                subject=subject, what=kind, before="Present" if old else NONE, after="Added" if new else "Removed"
            )


def lowered(earlier: tuple[Study, Results], later: tuple[Study, Results]) -> tuple[float, float] | None:
    """The highest base flood at the site's works, before and after, if it is now lower on the same datum."""
    before, after = (
        max(
            (each.bfe_ft for each in results.exposures if each.bfe_ft is not None),
            default=results.bfe_ft,
        )
        for _, results in (earlier, later)
    )
    if before is None or after is None or earlier[0].site.datum != later[0].site.datum:
        return None
    least = _NOTABLE_FT if earlier[1].sections and later[1].sections else 0
    return (before, after) if hundredths(before) - hundredths(after) > least else None
