"""The Study: every input to a flood study and its permit checks, in one versioned document."""

import datetime
import hashlib
import json
from collections.abc import Sequence
from itertools import combinations
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.inputs import Inputs, Prose, Source, Text, ask, ask_also, one_of
from hydraulics.core.units import plain
from hydraulics.crossings.crossing import STATUSES
from hydraulics.crossings.structures import EnteredStructure, Structure, check_barrels
from hydraulics.hydrology.methods import DischargeMethod
from hydraulics.profiles.plan import Plan, Reach
from hydraulics.rules.provisions import RULE_SETS, Provision, check_local, rule_set
from hydraulics.sections import ground
from hydraulics.sections.survey import CrossSection
from hydraulics.study.floods import BackwaterFlood, BurkhamFlood, Flood, HeadwaterFlood, ModelFlood, SurveyedFlood
from hydraulics.study.site import Site
from hydraulics.study.works import Building, Fill, OtherWork, Work

FORMAT = 1
MOST_SECTIONS = 2_000
WORKS = ("buildings", "fills", "other_works")


class Study(Inputs):
    format: Literal[1] = ask("Format")
    title: Source = ask("Title")
    description: Prose = ask("Description", default="")
    community: Text = ask("Community", default="")
    date: datetime.date | None = ask("Date", "The day whose rules apply. Without it, the latest do.", default=None)
    rules: Annotated[str, one_of(RULE_SETS)] = ask("Rule set")
    provisions: dict[str, Provision] = ask("Provisions", "Values that replace the rule set's.", default={})
    site: Site
    flood: Annotated[Flood, Field(discriminator="method")]
    discharge: Annotated[DischargeMethod, Field(discriminator="method")] | None = None
    sections: Annotated[tuple[CrossSection, ...], Field(max_length=MOST_SECTIONS)] = ask(
        "Cross sections", "Upstream first.", default=()
    )
    structures: Annotated[tuple[EnteredStructure, ...], Field(max_length=200)] = ()
    plans: Annotated[tuple[Plan, ...], Field(max_length=3)] = ()
    buildings: Annotated[tuple[Building, ...], Field(max_length=500)] = ()
    fills: Annotated[tuple[Fill, ...], Field(max_length=500)] = ()
    other_works: Annotated[tuple[OtherWork, ...], Field(max_length=500)] = ask_also("Other work", default=())

    @field_validator("format", mode="before")
    @classmethod
    def _not_from_the_future(cls, value: Any) -> Any:
        if isinstance(value, int) and value > FORMAT:
            raise InputError(f"This study is format {value}, and needs a newer FloodReview.")
        return value

    @model_validator(mode="after")
    def _provisions_are_allowed(self) -> Self:
        for name, provision in self.provisions.items():
            try:
                check_local(self.rules, self.date, name, provision)
            except FieldError as error:
                raise FieldError(str(error), "provisions", *error.path) from None
        return self

    @model_validator(mode="after")
    def _names_are_distinct(self) -> Self:
        for key in ("sections", "structures", "plans", *WORKS):
            # Other work shares findings with buildings and fill, and a finding is known by its subject's name.
            seen = {each.name for each in self.buildings + self.fills if key == "other_works"}
            for index, part in enumerate(getattr(self, key)):
                if part.name in seen:
                    raise FieldError(f"The name “{part.name}” is used twice.", key, index, "name")
                seen.add(part.name)
        return self

    @model_validator(mode="after")
    def _method_has_its_inputs(self) -> Self:
        flood = self.flood
        for key, user in (
            ("sections", SurveyedFlood),
            ("structures", BackwaterFlood | HeadwaterFlood),
            ("plans", ModelFlood),
        ):
            if getattr(self, key) and not isinstance(flood, user):
                raise FieldError(f"The method “{flood.method}” uses no {key}.", key)
        if isinstance(flood, ModelFlood):
            try:
                flood.check_against({plan.name: plan for plan in self.plans})
            except FieldError as error:
                raise FieldError(str(error), "flood", *error.path) from None
        elif isinstance(flood, SurveyedFlood):
            self._check_survey()
        elif isinstance(flood, BurkhamFlood) and self.discharge is None:
            raise FieldError("This method needs a discharge.", "discharge")
        if isinstance(flood, HeadwaterFlood):
            if not self.structures:
                raise FieldError("This method needs a culvert or a road.", "structures")
            for index, structure in enumerate(self.structures):
                if structure.method == "bridge":
                    raise FieldError(f"{structure.name}: A bridge needs step-backwater.", "structures", index)
        for key in WORKS if self.site_sections else ():
            for index, work in enumerate(getattr(self, key)):
                try:
                    check_placement(work, self.site_sections)
                except FieldError as error:
                    raise FieldError(f"{work.name}: {error}", key, index, *error.path) from None
        return self

    def _check_survey(self) -> None:
        if self.discharge is None:
            raise FieldError("This method needs a discharge.", "discharge")
        if not self.sections:
            raise FieldError("This method needs at least one cross section.", "sections")
        for index, section in enumerate(self.sections[:-1]):
            if not section.length_channel_ft:
                cause = f"Section {section.name} needs its channel length to the next section downstream."
                raise FieldError(cause, "sections", index, "length_channel_ft")
        if found := clash(self.structures):
            raise FieldError(found[1], "structures", found[0], "status")
        for index, structure in enumerate(self.structures):
            try:
                check_fit(structure, self.sections)
            except FieldError as error:
                raise FieldError(f"{structure.name}: {error}", "structures", index, *error.path) from None

    def plan(self, name: str) -> Plan:
        return next(plan for plan in self.plans if plan.name == name)

    def survey(self, reach: str, name: str) -> CrossSection:
        """A section in existing conditions, by its reach's label and its name."""
        sections = next(
            (each.sections for each in self._reaches("existing_plan") if each.label == reach), self.sections
        )
        return next(section for section in sections if section.name == name)

    @property
    def surveys(self) -> dict[tuple[str, str], CrossSection]:
        """Every section in existing conditions, by its reach's label and its name."""
        reaches: list[tuple[str, Sequence[CrossSection]]]
        reaches = [(each.label, each.sections) for each in self._reaches("existing_plan")]
        return {(label, each.name): each for label, sections in reaches or [("", self.sections)] for each in sections}

    def crossings(self, *, proposed: bool) -> dict[tuple[str, str], Structure]:
        """By the reach and the name of the section just upstream."""
        reaches = (proposed and self._reaches("proposed_plan")) or self._reaches("existing_plan")
        by_hand = {
            ("", each.section): each
            for each in self.structures
            if each.status != ("removed" if proposed else "proposed")
        }
        return by_hand | {(reach.label, each.section): each for reach in reaches for each in reach.structures}

    def _reaches(self, role: str) -> Sequence[Reach]:
        return self.plan(name).reaches if (name := getattr(self.flood, role, None)) else ()

    @property
    def is_backwater(self) -> bool:
        """Whether it is computed as a plan, and so can be written out as a model."""
        return isinstance(self.flood, BackwaterFlood | ModelFlood)

    @property
    def joins_the_map(self) -> bool:
        """Whether its flood, once drawn and approved, is best available data. An assumed datum serves no neighbor."""
        return self.site.zone in ("A", "X") and getattr(self.flood, "datum", self.site.datum) != "assumed"

    @property
    def site_reach(self) -> int:
        """The place, in the existing plan, of the reach that the works stand on."""
        if not isinstance(self.flood, ModelFlood) or not self.flood.reach:
            return 0
        return [reach.label for reach in self.plan(self.flood.existing_plan).reaches].index(self.flood.reach)

    @property
    def site_sections(self) -> Sequence[CrossSection]:
        if isinstance(self.flood, ModelFlood):
            return self.plan(self.flood.existing_plan).reaches[self.site_reach].sections
        return self.sections

    @property
    def provisions_in_force(self) -> dict[str, Provision]:
        return rule_set(self.rules, self.date) | self.provisions

    @property
    def works(self) -> tuple[Work, ...]:
        return self.buildings + self.fills + self.other_works

    def effective_bfe_ft(self, name: str) -> float | None:
        """FEMA's elevation at the work of this name. Only along a reach may it be lower than the site's."""
        own = [each.effective_bfe_ft for each in self.works if each.name == name and each.effective_bfe_ft is not None]
        site = (
            [] if self.site.effective_bfe_ft is None or (own and self.site_sections) else [self.site.effective_bfe_ft]
        )
        return max(own + site, default=None)

    def to_json(self) -> str:
        """The study file. The same study always gives the same text."""
        return json.dumps(self.to_data(), ensure_ascii=False, sort_keys=True, separators=(",", ":")) + "\n"


def fingerprint(study_json: str) -> str:
    """The SHA-256 of a study file, as `sha256sum` gives it."""
    return hashlib.sha256(study_json.encode()).hexdigest()


def check_placement(work: Work, sections: Sequence[CrossSection]) -> None:
    """Refuse a footprint that is not on the section it names."""
    if work.section is None:
        return
    section = next((section for section in sections if section.name == work.section), None)
    if section is None:
        raise FieldError(f"There is no section named “{work.section}”.", "section")
    first, last = section.points[0][0], section.points[-1][0]
    for field, station in (("left_ft", work.left_ft), ("right_ft", work.right_ft)):
        if station is not None and not first <= station <= last:
            raise FieldError(
                f"Station {plain(station)} is outside section {section.name}, "
                f"which runs from {plain(first)} to {plain(last)}.",
                field,
            )


def check_fit(structure: Structure, sections: Sequence[CrossSection]) -> None:
    """Refuse a crossing, entered by hand, that does not fit where it is said to be."""
    section = next((section for section in sections[:-1] if section.name == structure.section), None)
    if section is None:
        raise FieldError("Choose a section that has another below it.", "section")
    if structure.distance_ft + structure.width_ft > (section.length_channel_ft or 0):
        cause = (
            f"With its distance, this is more than the {plain(section.length_channel_ft or 0)} ft to the next section."
        )
        raise FieldError(cause, "width_ft")
    (left, right), deck = section.section().channel_ft, structure.deck
    if len(deck) < 2 or (section.banks_ft and (deck[0][0] > left or deck[-1][0] < right)):
        raise FieldError(
            f"The road must reach across the channel, from station {plain(left)} to {plain(right)}.", "deck"
        )
    bed_ft = section.section().bed_ft
    if max(top for _, top, _ in deck) <= bed_ft:
        raise FieldError(f"The road is not above the bed, at {plain(bed_ft)} ft. Give elevations, not heights.", "deck")
    if structure.method == "bridge" and not any(low is not None and low > bed_ft for _, _, low in deck):
        raise FieldError("A bridge needs a low chord above the bed, in a third column.", "deck")
    if structure.method == "culvert":
        road = ground.between([(station, top) for station, top, _ in deck], left, right) or deck
        check_barrels(structure.culverts, max(point[1] for point in road), deck[-1][0] - deck[0][0])
        for index, culvert in enumerate(structure.culverts):
            if culvert.inlet_invert_ft + culvert.rise_ft <= bed_ft:
                cause = f"This barrel is under the bed, at {plain(bed_ft)} ft."
                raise FieldError(cause, "culverts", index, "inlet_invert_ft")


def clash(structures: Sequence[Structure]) -> tuple[int, str] | None:
    """The first crossing that would stand below the same section as another, at the same time; and the way out."""
    for (_, first), (index, second) in combinations(enumerate(structures), 2):
        statuses = {first.status, second.status}
        if first.section == second.section and statuses != {"proposed", "removed"}:
            old, new = (second, first) if first.status == "proposed" else (first, second)
            cause = f"{old.name} and {new.name} both lie below section {old.section}."
            if statuses == {"existing", "proposed"}:
                return index, f"{cause} If {new.name} replaces it, mark {old.name} “{STATUSES['removed']}”."
            return index, (
                f"{cause} Mark an old one “{STATUSES['removed']}” and its replacement “{STATUSES['proposed']}”. "
                "Otherwise give barrels side by side as one crossing, or add a section between two roads."
            )
    return None
