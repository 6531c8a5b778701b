"""The questions that a person answers, because software cannot."""

from pathlib import Path

from hydraulics.core.data import read_yaml
from hydraulics.core.inputs import Inputs


class Item(Inputs):
    title: str
    statement: str
    citation: str
    when: frozenset[str] = frozenset()
    evidence: bool = False


CHECKLIST = {key: Item.parse(entry) for key, entry in read_yaml(Path(__file__).with_suffix(".yaml")).items()}
