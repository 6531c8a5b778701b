"""The rule values in force on a day, with a community's own laid over them."""

import datetime
from collections.abc import Mapping
from decimal import Decimal
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal

from pydantic import StrictBool, field_validator

from hydraulics.core.data import read_yaml
from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.inputs import Inputs, Source
from hydraulics.core.numbers import parse_number
from hydraulics.core.units import hundredths, plain

_FOLDER = Path(__file__).parent


class Provision(Inputs):
    """A rule's value, and where it is written."""

    value: StrictBool | float
    citation: Source
    effective: datetime.date | None = None

    @field_validator("value", mode="before")
    @classmethod
    def _yes_no_or_number(cls, value: object) -> object:
        number = parse_number(value) if isinstance(value, str) else value
        if not isinstance(number, int | float) or not 0 <= number <= 10_000:
            raise InputError("Give a number from 0 to 10,000, or true or false.")
        return number

    @property
    def limit(self) -> Decimal:
        return hundredths(self.value)


class Definition(Inputs):
    title: str
    topic: str
    finding: str
    method: str = ""
    unit: str = ""
    stricter: Literal["higher", "lower"] | None = None

    def allows(self, local: float, minimum: float) -> bool:
        """Whether a community's value is at least as strict as the rule set's."""
        return {"higher": local >= minimum, "lower": local <= minimum, None: local == minimum}[self.stricter]

    def show(self, value: float) -> str:
        if not self.unit:
            return "Yes" if value else "No"
        return f"{plain(value)}{'' if self.unit == '%' else ' '}{self.unit}"


Provisions = Mapping[str, Provision]


@cache
def _read(name: str) -> Any:
    return read_yaml(_FOLDER / f"{name}.yaml")


RULE_SETS: dict[str, str] = {name: _read(name)["title"] for name in ("nfip", "arizona", "idaho")}
DEFINITIONS = {
    name: Definition.parse(entry | {"topic": topic, "finding": finding})
    for topic, findings in _read("provisions").items()
    for finding, entries in findings.items()
    for name, entry in entries.items()
}


def rule_set(name: str, on: datetime.date | None = None) -> dict[str, Provision]:
    """A rule set's own values on a day, or its latest ones.

    >>> rule_set("arizona")["freeboard_ft"].value, rule_set("nfip")["freeboard_ft"].value
    (1.0, 0.0)
    """
    return dict(_in_force(name, on))


@lru_cache(maxsize=64)
def _in_force(name: str, on: datetime.date | None) -> Provisions:
    data = _read(name)
    values = rule_set(data["extends"], on) if "extends" in data else {}
    for key, entries in data["provisions"].items():
        for provision in map(Provision.parse, entries):
            if on is None or provision.effective is None or provision.effective <= on:
                values[key] = provision
    return {key: values[key] for key in DEFINITIONS if key in values}


@cache
def options(name: str) -> frozenset[str]:
    """The provisions that a rule set leaves to the community, which may adopt or repeal them.

    >>> "manufactured_home_frame" in options("nfip"), "manufactured_home_frame" in options("arizona")
    (True, False)
    """
    data = _read(name)
    inherited = options(data["extends"]) - set(data["provisions"]) if "extends" in data else frozenset()
    return inherited | frozenset(data.get("options", ()))


def adopted(rules: Provisions, name: str) -> Provision | None:
    """An option that is in force. No, or zero, repeals it."""
    return rule if (rule := rules.get(name)) and rule.value else None


def check_local(rules: str, on: datetime.date | None, name: str, local: Provision) -> None:
    """Refuse a community's value unless it is for an option, or at least as strict as the rule set's."""
    base, is_option = _in_force(rules, on).get(name), name in options(rules)
    if base is None and not is_option:
        raise FieldError("The rule set has no such provision.", name)
    definition = DEFINITIONS[name]
    if isinstance(local.value, bool) == bool(definition.unit):
        raise FieldError("Give a number." if definition.unit else "Give true or false.", name, "value")
    if base and not is_option and not definition.allows(local.value, base.value):
        cause = f"A community may only tighten the rule set, whose value is “{definition.show(base.value)}”."
        raise FieldError(cause, name, "value")
