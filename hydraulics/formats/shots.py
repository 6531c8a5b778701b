"""Which of a survey's shots are ground: by the user's word, by their codes, and by where they lie."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby

import numpy as np

from hydraulics.core.errors import InputError
from hydraulics.formats.codes import Kind, code_of, kind_of
from hydraulics.formats.tables import Row
from hydraulics.sections.survey import ELEVATION, STATION

_OFF_GROUND_FT = 0.5  # our own: less than this is the roughness of ordinary ground
_ANSWER = re.compile(r"^[ \t\"]*\[(not )?ground:([^\]\n]*)\][ \t\r\",;]*$", re.IGNORECASE | re.MULTILINE)
_ROW = re.compile(r"row (\d{1,7})", re.IGNORECASE)


class DoubtfulShotError(InputError):
    """A shot that only the user can call ground or not."""

    def __init__(self, row: Row, code: str, where: str) -> None:
        super().__init__(
            f"{row.place}: “{_description(row)}” is not known to be ground, and the shot is {where}. Is it ground? "
            f"Take it as ground or leave it out: a last line “{answer_line(code, True)}” "
            f"or “{answer_line(code, False)}” says which."
        )
        self.code = code


def answer_line(shots: str, is_ground: bool) -> str:
    listed = " ".join(re.sub(r"[\[\]]", " ", shots).split())
    return f"[{'Ground' if is_ground else 'Not ground'}: {listed}]"


def with_answers(text: str, ground: str | None, not_ground: str | None) -> str:
    """A survey with the user's word on its shots. Each answer lists codes or rows, as in "WS, row 12"."""
    given = ((ground, True), (not_ground, False))
    return "\n".join([text, *(answer_line(shots, is_ground) for shots, is_ground in given if shots)])


def without_answers(text: str) -> tuple[str, dict[str, bool]]:
    """The text with each `answer_line` blanked, and whether each code or row in them is ground. The last word holds."""
    answers = {}
    for found in _ANSWER.finditer(text):
        for shot in filter(None, map(str.strip, re.split("[,;]", found[2]))):
            row = _ROW.fullmatch(shot)
            answers[f"row {int(row[1])}" if row else code_of(shot)] = not found[1]
    return _ANSWER.sub("", text), answers


@dataclass
class Sieve:
    """Sorts one survey's shots. For a `crest`, decks and walls are wanted, and a shot that stands high is no doubt."""

    answers: dict[str, bool] = field(default_factory=dict)
    crest: bool = False
    choices: dict[str, bool] = field(default_factory=dict)  # the codes that the user may want otherwise, as taken
    _left_out: dict[tuple[str, str], list[Row]] = field(default_factory=dict)  # by sheet and cause
    _unknown: dict[str, None] = field(default_factory=dict)
    _answered: set[str] = field(default_factory=set)

    def ground(self, rows: Iterable[Row]) -> list[Row]:
        """Without the shots that are known not to be ground."""
        unwanted = {Kind.NOT_GROUND} if self.crest else {Kind.NOT_GROUND, Kind.STRUCTURE}
        kept = []
        for row in rows:
            codes = [code for code in _codes(row) if kind_of(code) in unwanted and code not in self.answers]
            answer = self._answer(row)
            if answer or (answer is None and not codes):
                kept.append(row)
            else:
                cause = f"“{_description(row)}” is not ground" if answer is None else "you chose so"
                self._left_out.setdefault((row.sheet, cause), []).append(row)
                self.choices |= dict.fromkeys(codes, False)
        return kept

    def unknown(self, rows: Sequence[Row]) -> list[str]:
        """Each shot's code if it is unknown, or else nothing."""
        return [code if kind is Kind.UNKNOWN else "" for code, kind in self._kinds(rows)]

    def check(self, rows: Sequence[Row]) -> None:
        """Ask about a doubtful shot that is off the ground line of the others. `rows` run from left to right."""
        if self.crest or not any(row.remarks for row in rows):
            return
        kinds = self._kinds(rows)
        x, z = (np.array([row.cells[column.name] for row in rows], dtype=float) for column in (STATION, ELEVATION))
        known = np.array([kind is not Kind.UNKNOWN for _, kind in kinds])
        # Where most codes are unknown, the few others draw no line: every break of slope would be off it.
        has_line = 2 * known.sum() >= len(rows)
        line = np.interp(x, x[known], z[known]) if has_line else z
        for (code, kind), group in groupby(range(len(rows)), key=kinds.__getitem__):
            run = list(group)
            if kind is Kind.UNKNOWN:
                self._unknown[code] = None
            if kind is Kind.GROUND or run[0] == 0 or run[-1] == len(rows) - 1:
                continue
            if (above := z[run].min() - max(z[run[0] - 1], z[run[-1] + 1])) > _OFF_GROUND_FT:
                raise DoubtfulShotError(rows[run[0]], code, f"{above:,.1f} ft above the shots on both sides")
            for index in run if kind is Kind.UNKNOWN else ():
                if abs(off := z[index] - line[index]) > _OFF_GROUND_FT:
                    side = "above" if off > 0 else "below"
                    raise DoubtfulShotError(rows[index], code, f"{abs(off):,.1f} ft {side} the line of the others")

    def report(self) -> list[str]:
        """Notes of what was left out or assumed, once every shot has been sorted."""
        if unmatched := [shot for shot in self.answers if shot not in self._answered]:
            raise InputError(f"“{unmatched[0][:40]}” is called ground or not ground, but no shot has that code or row.")
        notes = []
        for (_, cause), (first, *others) in self._left_out.items():
            more = "".join(f", {row.line}" for row in others[:20]) + " and more" * (len(others) > 20)
            rows = re.sub(r"(?= \d+$)", "s", first.place) + more + " are" if others else f"{first.place} is"
            notes.append(f"{rows} left out: {cause}.")
        if taken := [shot for shot, is_ground in self.answers.items() if is_ground]:
            notes.append(f"Taken as ground, as you chose: {', '.join(taken[:20])}.")
        if unknown := list(self._unknown)[:20]:
            notes.append(f"These codes are not known, and are taken as ground: {', '.join(unknown)}.")
        self.choices |= dict.fromkeys(unknown, True) | self.answers
        return notes

    def _answer(self, row: Row) -> bool | None:
        """A word on its row settles it. A code that is called ground does not vouch for the shot's other codes."""
        own = f"row {row.line}"
        self._answered.update(shot for shot in (own, *_codes(row)) if shot in self.answers)
        return self.answers.get(own, False if False in map(self.answers.get, _codes(row)) else None)

    def _kinds(self, rows: Sequence[Row]) -> list[tuple[str, Kind]]:
        """A code that most shots share, such as a layer or a crew's own word for ground, counts only if it is alone."""
        counts = Counter(code for row in rows for code in set(_codes(row)))
        kinds = []
        for row in rows:
            codes = [] if self._answer(row) else _codes(row)
            rare = [code for code in codes if 2 * counts[code] <= len(rows)]
            code = min(rare or codes or [""], key=lambda code: (self._kind(code).value, code.isdigit()))
            kind = self._kind(code)
            kinds.append((code, Kind.LIKELY if kind is Kind.UNKNOWN and not rare else kind))
        return kinds

    def _kind(self, code: str) -> Kind:
        return Kind.GROUND if not code or self.answers.get(code) else kind_of(code)


def _codes(row: Row) -> list[str]:
    return list(filter(None, map(code_of, row.remarks)))


def _description(row: Row) -> str:
    return " ".join(row.remarks)[:40]
