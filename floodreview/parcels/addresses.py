"""Street addresses, as people type them."""

import re
import unicodedata
from typing import NamedTuple

# `Parcel.address_key` stores these short forms, so a change here needs a migration that makes the keys again.
_DIRECTIONS = {
    "N": "NORTH", "S": "SOUTH", "E": "EAST", "W": "WEST",
    "NE": "NORTHEAST", "NW": "NORTHWEST", "SE": "SOUTHEAST", "SW": "SOUTHWEST",
}  # fmt: skip
_KINDS = {
    "ALY": "ALLEY", "AVE": "AVENUE AV", "BLVD": "BOULEVARD", "CIR": "CIRCLE", "CT": "COURT", "CV": "COVE",
    "DR": "DRIVE", "HWY": "HIGHWAY", "LN": "LANE", "LOOP": "LP", "PKWY": "PARKWAY PKY", "PL": "PLACE", "RD": "ROAD",
    "SQ": "SQUARE", "ST": "STREET STR SAINT", "TER": "TERRACE TERR", "TRL": "TRAIL TR", "WAY": "WY",
}  # fmt: skip
_NAMES = {
    "1ST": "FIRST", "2ND": "SECOND", "3RD": "THIRD", "4TH": "FOURTH", "5TH": "FIFTH", "6TH": "SIXTH", "7TH": "SEVENTH",
    "8TH": "EIGHTH", "9TH": "NINTH", "10TH": "TENTH", "CRK": "CREEK", "CYN": "CANYON", "FT": "FORT", "MT": "MOUNT",
    "MTN": "MOUNTAIN", "RTE": "ROUTE RT", "UNIT": "APT APARTMENT STE SUITE",
}  # fmt: skip
_SHORT = {word: short for short, words in (_DIRECTIONS | _KINDS | _NAMES).items() for word in words.split()}
_HOUSE = re.compile(r"\d+[A-Z]?|\d/\d")


def address_key(address: str) -> str:
    """Its words in one spelling, with a space on both sides of each, so that a query can ask for a whole word.

    >>> address_key("12-A North O'Neil Road, Apt. 4")
    ' 12A N ONEIL RD UNIT 4 '
    """
    text = "".join(c for c in unicodedata.normalize("NFKD", address.upper()) if not unicodedata.combining(c))
    text = re.sub(r"['\N{RIGHT SINGLE QUOTATION MARK}]|(?<=\b[NS])\.(?=[EW]\b)|(?<=\d)-(?=[A-Z]\b)", "", text)
    words = re.findall(r"\b\d/\d\b|[^\W_]+", text.replace("#", " UNIT ").replace("\N{FRACTION SLASH}", "/"))
    return f" {' '.join(_SHORT.get(word, word) for word in words)} "[:400] if words else ""


class Address(NamedTuple):
    houses: frozenset[str]  # more than one in "12-14 Main St"
    directions: frozenset[str]
    name: tuple[str, ...]  # with whatever follows it, where no kind of street ends it
    kind: str
    words: frozenset[str]

    @classmethod
    def of(cls, key: str) -> "Address":
        rest, houses, directions = key.split(), set[str](), set[str]()

        def can_spare_first() -> bool:
            """It is the street's name in "E St" and "5 Ave", but not in "E St Johns Rd"."""
            return not (len(rest) > 1 and rest[1] in _KINDS) or any(word in _KINDS for word in rest[2:])

        while rest and _HOUSE.fullmatch(rest[0]) and (not houses or can_spare_first()):
            houses.add(rest.pop(0))
        if len(rest) > 1 and rest[0] in _DIRECTIONS and can_spare_first():
            directions.add(rest.pop(0))
        end = next((index for index, word in enumerate(rest) if index and word in _KINDS), len(rest))
        directions.update(_DIRECTIONS.keys() & rest[end + 1 : end + 2])
        kind = "".join(rest[end : end + 1])
        return cls(frozenset(houses), frozenset(directions), tuple(rest[:end]), kind, frozenset(key.split()))

    def could_be(self, known: "Address") -> bool:
        """Either may leave out a direction, the kind of street, or the town. Neither may contradict the other."""
        if not self.houses <= known.houses or (self.kind and known.kind and self.kind != known.kind):
            return False
        if self.directions and known.directions and not self.directions & known.directions:
            return False
        start_alike = all(ours == theirs for ours, theirs in zip(self.name, known.name, strict=False))
        if len(self.name) > len(known.name):  # the rest is a town, unless a kind of street follows it
            return start_alike and not self.kind
        return start_alike and (self.name == known.name or not (self.kind and known.kind))
