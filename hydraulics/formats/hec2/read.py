"""A deck, read into a plan."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from hydraulics.core.errors import DocumentError, InputError
from hydraulics.core.units import FEET_PER_METER, plain
from hydraulics.formats.columns import told_apart
from hydraulics.formats.hec2.cards import NAME_COMMENT, PROFILE_COMMENT, SPLIT_COMMENT, Card, list_on, read_cards
from hydraulics.profiles.plan import Plan
from hydraulics.sections.boundary import Point

_BEFORE_X1 = ("NC", "NH", "NV", "KH", "QT", "ET", "SB", "SC", "CI", "IC")
_NOT_COMPUTED = {
    "SB": "A special bridge",
    "SC": "A special culvert",
    "BT": "A bridge deck",
    "NV": "Manning's n that varies with depth",
    "KH": "Roughness given as a height (k)",
    "CI": "A channel improvement",
    "IC": "Ice",
    "RC": "A rating curve",
    "JR": "A starting rating curve",
    "SF": "Split flow",
}
_PRINTING_ONLY = {
    "*",
    "C",
    "T1",
    "T2",
    "T3",
    "T4",
    "T5",
    "T6",
    "T7",
    "T8",
    "T9",
    "J3",
    "J4",
    "J5",
    "J6",
    "ED",
    "FR",
    "ER",
}
FRICTION_CODES = {0: "conveyance", 1: "automatic", 2: "arithmetic", 3: "geometric", 4: "harmonic"}
_NEVER_OVERTOPPED_FT = 20_000

_Cards = dict[str, list[Card]]


@dataclass
class _Reader:
    """What carries on from one section to the next."""

    jobs: list[Card]  # a J1 card for each profile
    scale: float
    n: list[float] = field(default_factory=lambda: [0.0] * 3)  # left, channel, right
    n_until: list[tuple[float, float]] = field(default_factory=list)  # from NH cards: each n, and where it ends
    losses: list[float] = field(default_factory=lambda: [0.0] * 2)
    points: list[Point] = field(default_factory=list)
    banks: tuple[float, float] = (0, 0)
    flows: list[float] = field(default_factory=list)
    encroaching: dict[int, tuple[int, float, float | None]] = field(default_factory=dict)

    def section(self, cards: _Cards, name: str) -> dict[str, Any]:
        x1, fields = cards["X1"][0], cards["X1"][0].fields
        if fields[1] < 0:
            raise x1.error("A negative section number starts a tributary, which FloodReview cannot read from a deck.")
        for card in cards.get("NC", ()):  # zero keeps the value before
            left, right, channel, *losses = card.fields[1:6]
            self.n = [new or old for new, old in zip((left, channel, right), self.n, strict=True)]
            self.losses = [new or old for new, old in zip(losses, self.losses, strict=True)]
            if left or right or channel:
                self.n_until = []
        self._ground(cards)
        if "NH" in cards:  # They hold for every later section, until an NH or NC card gives another n.
            pairs = list_on(cards["NH"], 2 * int(cards["NH"][0].fields[1]), skip=1)
            if not pairs or len(pairs) % 2:
                raise cards["NH"][0].error("An NH card needs a count, then that many pairs of n and station.")
            self.n_until = [(n, x * self.scale) for n, x in zip(pairs[::2], pairs[1::2], strict=True)]
        first, last, (left_bank, right_bank) = self.points[0][0], self.points[-1][0], self.banks
        roughness = list(zip((first, left_bank, right_bank), self.n, strict=True))
        if self.n_until:
            starts = [first, *(min(max(x, first), last) for _, x in self.n_until[:-1])]
            roughness = [(x, n) for x, (n, _) in zip(starts, self.n_until, strict=True)]
        if not (roughness := [(x, n) for x, n in roughness if n]):
            raise x1.error("No NC or NH card gives this section's roughness.")
        lengths = {
            f"length_{part}_ft": fields[index] * self.scale
            for part, index in (("left", 5), ("right", 6), ("channel", 7))
        }
        return {
            "name": name,
            "points": self.points,
            "left_bank_ft": left_bank,
            "right_bank_ft": right_bank,
            "n_by_station": [(first, roughness[0][1]), *roughness[1:]],
            "contraction": self.losses[0],
            "expansion": self.losses[1],
            **lengths,
            **self._limits(cards["X3"][0].fields if "X3" in cards else [0] * 11, raised_by=fields[9]),
        }

    def discharges(self, cards: _Cards) -> list[float]:
        self.flows = self.flows or [job.fields[8] for job in self.jobs]
        if "QT" in cards:
            table = list_on(cards["QT"], int(cards["QT"][0].fields[1]), skip=1)
            columns = [int(job.fields[2]) - 2 for job in self.jobs]
            if max(columns) >= len(table):
                raise cards["QT"][0].error("A J1 card asks for a discharge that this card does not have.")
            self.flows = [
                table[column] if column >= 0 else old for column, old in zip(columns, self.flows, strict=True)
            ]
        if "X2" in cards and (new := cards["X2"][0].fields[1]):
            self.flows = [new] * len(self.jobs)
        if min(self.flows) <= 0:
            raise cards["X1"][0].error("No J1 or QT card gives a discharge for this section.")
        return [q * (job.fields[10] or 1) * self.scale**3 for q, job in zip(self.flows, self.jobs, strict=True)]

    def encroachments(self, cards: _Cards, name: str) -> list[dict[str, Any]]:
        """A field holds value.method. Methods 3 and up carry on to later sections until another ET card."""
        self.encroaching = {
            profile: rule for profile, rule in self.encroaching.items() if rule[0] >= 3 and "ET" not in cards
        }
        for profile, job in enumerate(self.jobs if "ET" in cards else ()):
            fields, column = cards["ET"][0].fields, int(job.fields[2])
            if 2 <= column <= 10 and fields[column]:
                value, method = divmod(round(abs(fields[column]) * 10), 10)
                if method == 1 and 2 <= value <= 9:
                    self.encroaching[profile] = (1, fields[value] * self.scale, fields[value + 1] * self.scale)
                elif 2 <= method <= 5:
                    self.encroaching[profile] = (
                        method,
                        value * {2: self.scale, 3: 1}.get(method, self.scale / 10),
                        None,
                    )
                else:
                    raise cards["ET"][0].error(f"Encroachment {plain(fields[column])} is not one of methods 1 to 5.")
                if profile == 0:
                    raise cards["ET"][0].error("The first profile must be the natural one, with no encroachment.")
        return [
            {"profile": profile, "station": name, "method": method, "first": first, "second": second}
            for profile, (method, first, second) in self.encroaching.items()
        ]

    def _ground(self, cards: _Cards) -> None:
        x1, fields = cards["X1"][0], cards["X1"][0].fields
        if count := int(fields[2]):
            if "GR" not in cards:
                raise x1.error("No GR cards follow this section. The file may be cut short.")
            values = [value * self.scale for value in list_on(cards["GR"], 2 * count)]
            self.points = list(zip(values[1::2], values[::2], strict=True))
        if len(self.points) < 2:
            raise x1.error("This section has no ground points, and none comes before it to repeat.")
        if fields[3] or fields[4]:
            self.banks = fields[3] * self.scale, fields[4] * self.scale
        self.points = [(x, z + fields[9] * self.scale) for x, z in self.points]  # but not the points of an X4 card
        if "X4" in cards:
            values = [value * self.scale for value in list_on(cards["X4"], 2 * int(cards["X4"][0].fields[1]), skip=1)]
            self.points = sorted(
                [*self.points, *zip(values[1::2], values[::2], strict=True)], key=lambda point: point[0]
            )
        first, stretch = self.points[0][0], fields[8] or 1
        if stretch != 1:
            self.points = [(first + (x - first) * stretch, z) for x, z in self.points]
            self.banks = first + (self.banks[0] - first) * stretch, first + (self.banks[1] - first) * stretch
            if not count:  # a repeated section's n stays with its ground
                self.n_until = [(n, first + (x - first) * stretch) for n, x in self.n_until]

    def _limits(self, x3: list[float], raised_by: float) -> dict[str, Any]:
        """Sediment, fixed encroachments, and overbanks that are ineffective until they are overtopped."""
        sediment, width, left, left_top, right, right_top, *triggers = (value * self.scale for value in x3[2:10])
        first, last, middle = self.points[0][0] - 1, self.points[-1][0] + 1, sum(self.banks) / 2
        if width:
            left, right = middle - width / 2, middle + width / 2
        blocks = [(first, last, sediment + raised_by * self.scale)] * bool(sediment)
        blocks += [(first, left, left_top or _NEVER_OVERTOPPED_FT)] * (bool(left) and left > first)
        blocks += [(right, last, right_top or _NEVER_OVERTOPPED_FT)] * (bool(right) and right < last)
        tops = [
            top or float(np.interp(bank, *np.transpose(self.points)))
            for top, bank in zip(triggers, self.banks, strict=True)
        ]
        still = [(first, self.banks[0], tops[0]), (self.banks[1], last, tops[1])] if x3[1] == 10 else []
        return {"obstructions": blocks, "ineffective": still}


def read_deck(name: str, data: bytes) -> Plan:
    cards = read_cards(name, data)
    jobs = [card for card in cards if card.name == "J1"]
    if not jobs or not any(card.name == "EJ" for card in cards):
        raise InputError(
            f"{name}, line {cards[-1].line if cards else 1}: a deck needs a J1 card, and an EJ card after its last "
            "section. The file may be cut short."
        )
    reader, supercritical = _Reader(jobs, FEET_PER_METER if jobs[0].fields[6] else 1.0), bool(jobs[0].fields[4])
    sections, places, flows, forced, encroachments, omissions = [], {}, {}, [], [], []
    for group in _sections(cards):
        x1 = group["X1"][0]
        named = [
            card.text[len(NAME_COMMENT) :].strip() for card in group.get("*", ()) if card.text.startswith(NAME_COMMENT)
        ]
        label = named[-1] if named else plain(x1.fields[1])
        label += f" (line {x1.line})" * (label in places)  # HEC-2 does not mind a number used twice
        places[label] = x1
        sections.append(reader.section(group, label))
        flows[label] = reader.discharges(group)
        encroachments += reader.encroachments(group, label)
        forced += [
            (label, profile, wse * reader.scale) for profile, wse in enumerate(_known_surfaces(group, jobs)) if wse
        ]
        omissions += [{"what": f"{what} at section {label}", "reach": 0, "section": label} for what in _left_out(group)]

    if not sections:
        raise jobs[0].error("No section comes before the EJ card.")
    if supercritical:  # the deck runs downstream, and each section holds the lengths from the one before
        for above, below in pairwise(sections):
            above |= {
                key: below[key] for key in below if key.startswith("length") or key in ("contraction", "expansion")
            }
    else:
        sections.reverse()
    starts = [_start(job, reader.scale) for job in jobs]
    reach = {"sections": sections, "flows": flows, "forced": forced, "encroachments": encroachments}
    titles = [card.text[2:].strip() for card in cards if card.name == "T1"]
    profiles = [card.text[len(PROFILE_COMMENT) :] for card in cards if card.text.startswith(PROFILE_COMMENT)]
    columns = [int(job.fields[2]) for job in jobs if 2 <= job.fields[2] <= 10]  # an ET card's others hold stations
    plan = {
        "name": "deck",
        "title": titles[0][:80] if titles else "",
        "profiles": told_apart(profiles) if len(profiles) == len(jobs) else [f"PF {i + 1}" for i in range(len(jobs))],
        "reaches": [reach | {"upstream" if supercritical else "downstream": starts}],
        "regime": "supercritical" if supercritical else "subcritical",
        "split": "roughness" if any(card.text == SPLIT_COMMENT for card in cards) else "points",
        "friction_slope": next(
            (FRICTION_CODES.get(int(c.fields[1]), "conveyance") for c in cards if c.name == "J6"), "conveyance"
        ),
        "equal_reduction": not any(card.fields[i] < 0 for card in cards if card.name == "ET" for i in columns),
        "omissions": omissions + [{"what": what, "reach": 0} for what in _left_out_of_jobs(cards)],
    }
    try:
        return Plan.parse(plan)
    except DocumentError as error:
        path = error.problems[0].path
        at = places[sections[int(path[3])]["name"]] if path[2:3] == ("sections",) and path[3:] else jobs[0]
        raise at.error(f"{path[4] if path[4:] else 'The deck'}: {error.problems[0].cause}") from None


def _sections(cards: list[Card]) -> list[_Cards]:
    groups: list[_Cards] = [{}]
    for card in cards[: next(index for index, card in enumerate(cards) if card.name == "EJ")]:
        if "X1" in groups[-1] and (card.name in (*_BEFORE_X1, "X1") or card.text.startswith(NAME_COMMENT)):
            groups.append({})
        groups[-1].setdefault("*" if card.text.startswith("*") else card.name, []).append(card)
    return [group for group in groups if "X1" in group]


def _start(job: Card, scale: float) -> dict[str, Any]:
    if (start := job.fields[5]) == 0:
        return {"kind": "known", "wse_ft": job.fields[9] * scale}
    return {"kind": "critical"} if start < 0 else {"kind": "normal", "slope": start}


def _known_surfaces(cards: _Cards, jobs: list[Card]) -> list[float]:
    if "X5" in cards and (count := int(cards["X5"][0].fields[1])) > 0:
        return list_on(cards["X5"], count, skip=1)[: len(jobs)]
    return [cards["X2"][0].fields[2]] * len(jobs) if "X2" in cards else []


def _left_out(cards: _Cards) -> list[str]:
    known = {*_BEFORE_X1, *_PRINTING_ONLY, "J1", "J2", "X1", "X2", "X3", "X4", "X5", "GR"}
    left_out = [
        _NOT_COMPUTED.get(name, f"A {name} card") for name in cards if name in _NOT_COMPUTED or name not in known
    ]
    if "X2" in cards and any(cards["X2"][0].fields[3:10]):
        left_out.append("A bridge or added loss on an X2 card")
    return left_out + ["A set change in water surface"] * ("X5" in cards and cards["X5"][0].fields[1] < 0)


def _left_out_of_jobs(cards: list[Card]) -> list[str]:
    multiplied = any(card.name == "J2" and card.fields[6] not in (0, 1) for card in cards)
    interpolated = any(card.name == "J1" and card.fields[7] > 0 for card in cards)
    return ["A multiplier on Manning's n"] * multiplied + ["Sections that HEC-2 interpolates"] * interpolated
