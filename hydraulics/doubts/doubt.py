"""What a doubt is, and the case in which doubts are looked for."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from hydraulics.audit.report import Audit, Place, audit
from hydraulics.core.outcomes import Outcome
from hydraulics.core.words import some
from hydraulics.profiles.output import Key
from hydraulics.profiles.plan import Plan, Reach
from hydraulics.profiles.rivals import Lift
from hydraulics.sections.survey import CrossSection
from hydraulics.study.condition import Condition, conditions_of, sections_at_work
from hydraulics.study.document import Study
from hydraulics.study.facts import Facts
from hydraulics.study.floods import ModelFlood
from hydraulics.study.readings import at_least, changed, downstream_of, editable, leading_to, with_reaches
from hydraulics.study.results import Results, SectionResult

ASSUMPTIONS = "model-assumptions"  # the id of whatever a model takes as given, each kind with its own subject
NO_RISE = ("rise", "floodway-rise")  # the findings that between them show a no-rise
MOVED_FT = Decimal("0.10")  # a flood that moves by less has not moved
_SAME_POOL_FT = 1.0  # our own: a work stands in the backwater of a place whose flood is this close to its own

Edit = Callable[[Study], Study]


@dataclass(frozen=True)
class Reading:
    """The other way to read a study. Its parts are applied in the order given here."""

    words: str  # to open a sentence: "With the slope that the beds give"
    statements: Edit | None = None  # what is said of the site and the works
    inputs: Edit | None = None  # of the `editable` study, which is then computed again
    lift: tuple[Lift, Lift] | None = None  # a higher level to go on from at any step: today, and with the work
    levels: Callable[[Study, Results], Results] | None = None
    eases: bool = False  # as a rule it lowers the flood or the rise, and so could hide what other readings add
    is_rival: bool = False  # it has as good a claim as the first, so that not even a failure is definite without it


@dataclass(frozen=True)
class Doubt:
    """One cause for doubt, however many sections show it."""

    id: str
    title: str
    citation: str
    reason: str  # what speaks against the study
    remedy: str
    reading: Reading | None = None
    asks: bool = False  # it is a question even if no outcome changes
    undermines: tuple[str, ...] = ()  # findings whose figure proves nothing while it stands
    covers: tuple[str, ...] = ()  # the audit's checks and the warnings that it speaks for
    subject: str = ""
    outcome: Outcome = Outcome.NEEDS_JUDGEMENT  # as a question; `meets` where it has been looked for and not found
    value_ft: Decimal | None = None
    limit_ft: Decimal | None = None


@dataclass(frozen=True)
class Case:
    study: Study
    results: Results
    facts: Facts
    is_bare: bool = False  # a model that came with no study, and so has no site and names no datum

    @cached_property
    def model(self) -> Study:
        """What a reading's `inputs` edit."""
        return editable(self.study, self.results)

    @property
    def plan(self) -> Plan | None:
        """Existing conditions, under step-backwater."""
        flood = self.model.flood
        return self.model.plan(flood.existing_plan) if isinstance(flood, ModelFlood) else None

    @cached_property
    def sections(self) -> dict[Key, SectionResult]:
        return {(each.reach, each.name): each for each in self.results.all_sections}

    @cached_property
    def surveys(self) -> dict[Key, CrossSection]:
        """In existing conditions."""
        if self.plan is None:
            return {("", survey.name): survey for survey in self.study.sections}
        return {(reach.label, survey.name): survey for reach in self.plan.reaches for survey in reach.sections}

    @cached_property
    def has_work(self) -> bool:
        """Whether any work is placed on the cross sections."""
        return bool(self._placed)

    @cached_property
    def _placed(self) -> set[Key]:
        altered = {key for key, section in self.sections.items() if section.altered}
        return altered | sections_at_work(self.study, self.results) if self.sections else set()

    @cached_property
    def at_work(self) -> set[Key]:
        """The sections that the work stands on or between. With none placed, the site's reach or a whole model."""
        sections = self.results.all_sections if self.is_bare else self.results.sections
        return self._placed or {(each.reach, each.name) for each in sections}

    @cached_property
    def alters(self) -> bool:
        return any(section.altered for section in self.sections.values())

    @property
    def flood_is_the_answer(self) -> bool:
        """Where no work is checked against the flood, its elevation is itself what the study is for."""
        return self.study.site.purpose in ("insurance", "lomr") or not (self.study.works or self.alters)

    @property
    def binds_neighbors(self) -> bool:
        """Others will set their floors from this flood, however high this study's own are."""
        return bool(self.study.joins_the_map and self.facts.terrain and self.facts.terrain.lines)

    @cached_property
    def leading(self) -> set[Key]:
        """The sections that can move the flood at the work, or the rise that the work causes."""
        if self.alters:
            return set(self.sections)
        if self.plan is None:
            return set(self.sections) if self.study.structures else self.at_work
        return leading_to(self.plan, self.at_work)

    @cached_property
    def bearing(self) -> set[Key]:
        """The sections at which a fault bears on the work: its own, the next ones, and those that pool it."""
        keys = list(self.sections)
        found = {
            other
            for index, key in enumerate(keys)
            if key in self.at_work
            for other in keys[max(index - 1, 0) : index + 2]
            if other[0] == key[0]
        }
        if self.plan is None:
            return found
        pool_ft = min(self.sections[key].existing.flood_wse_ft for key in self.at_work) - _SAME_POOL_FT
        below = downstream_of(self.plan, self.at_work)
        return found | {key for key in below if self.sections[key].existing.flood_wse_ft >= pool_ft}

    @cached_property
    def conditions(self) -> tuple[Condition, Condition | None]:
        return conditions_of(self.study, self.results)

    @cached_property
    def audit(self) -> Audit | None:
        return audit(self.study, self.results, self.conditions) if self.sections else None

    def faults(self, *checks: str, among: Collection[Key] | None = None) -> dict[Key, Place]:
        """Where the audit found them, the worst first."""
        among = self.sections if among is None else among
        places = (
            place for item in (self.audit.items if self.audit else ()) if item.id in checks for place in item.places
        )
        return {key: place for place in places if (key := (place.reach, place.station)) in among}

    def where(self, keys: Iterable[Key]) -> str:
        labels = [self.sections[key].label if key in self.sections else key[1] for key in keys]
        return f"section{'s' * (len(labels) > 1)} {some(labels, 4)}"


def of_sections(keys: Collection[Key], edit: Callable[[Key, CrossSection], Mapping[str, Any]]) -> Edit:
    """Gives these sections, in every plan, the fields that `edit` returns."""

    def reach_anew(reach: Reach) -> Reach:
        keyed = (((reach.label, survey.name), survey) for survey in reach.sections)
        return changed(reach, sections=tuple(changed(s, **edit(key, s)) if key in keys else s for key, s in keyed))

    return lambda study: with_reaches(study, reach_anew)


def of_site(**fields: Any) -> Edit:
    return lambda study: changed(study, site=changed(study.site, **fields))


def up_to(words: str, levels_ft: Mapping[str, float]) -> Reading:
    """The flood no lower than these levels: at each work by its name, and under "" for the site as a whole."""
    return Reading(words, levels=lambda _, results: at_least(results, levels_ft))
