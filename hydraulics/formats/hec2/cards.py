"""The cards of a deck."""

import math
import re
from dataclasses import dataclass

from hydraulics.core.errors import InputError
from hydraulics.formats.text import decode

# Comments that FloodReview writes and reads, for what a deck has no field for. HEC-2 ignores them.
NAME_COMMENT, PROFILE_COMMENT, SPLIT_COMMENT = "* SECTION ", "* PROFILE ", "* OVERBANKS SPLIT WHERE N CHANGES"


@dataclass
class Card:
    file: str
    line: int
    name: str
    text: str

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.file}, line {self.line}: {cause}")

    @property
    def cells(self) -> list[str]:
        """By position, since a blank field is zero; or, where the card has commas, in free format."""
        fixed = [self.text[max(start, 2) : start + 8].strip() for start in range(0, 80, 8)]
        if "," in self.text or any(" " in cell for cell in fixed):
            return [*re.split(r"\s*,\s*|\s+", self.text[2:].strip()), *[""] * 10][:10]
        return fixed

    @property
    def fields(self) -> list[float]:
        """Counted from 1, as in the manual."""
        values = [0.0]
        for number, cell in enumerate(self.cells, start=1):
            try:
                values.append(float(cell or 0))
            except ValueError:
                values.append(math.nan)
            if not abs(values[-1]) < 1e9:
                raise self.error(f"Field {number} of the {self.name} card, “{cell[:20]}”, is not a number.")
        return values


def read_cards(name: str, data: bytes) -> list[Card]:
    lines = enumerate(decode(data).replace("\xa0", " ").split("\n"), start=1)
    return [Card(name, number, line[:2].strip().upper(), line.rstrip()) for number, line in lines if line.strip()]


def is_deck(data: bytes) -> bool:
    return all(re.search(rb"(?i)[\r\n]" + card, data.replace(b"\0", b"")) for card in (b"X1", b"GR"))  # or UTF-16


def list_on(cards: list[Card], count: int, skip: int = 0) -> list[float]:
    """A list that runs on over several cards, after `skip` fields of the first."""
    values = [value for card in cards for value in card.fields[1:]]
    given = 10 * (len(cards) - 1) + max((i + 1 for i, cell in enumerate(cards[-1].cells) if cell), default=0)
    if given < skip + count - 1:  # a last value of zero may be left blank
        raise cards[-1].error(
            f"{count} values were promised, and the cards end after {given - skip}. The file may be cut short."
        )
    return values[skip : skip + count]
