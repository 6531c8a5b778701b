"""Flood computations and permit criteria, in feet and cubic feet per second.

The names in `__all__` are the public surface, which docs/python.md describes. Each is imported when it is first used.
"""

from importlib import import_module
from typing import Any

__version__ = "0.4.0"
__all__ = [
    "Facts",
    "InputError",
    "Question",
    "Study",
    "Survey",
    "analyze",
    "assess",
    "estimate_discharge",
    "rate_section",
    "read_reach",
    "read_study",
    "read_survey",
    "study_schema",
    "table_text",
]

_HOMES = {
    "core.errors": ("InputError",),
    "criteria.assessment": ("assess",),
    "formats.study_file": ("read_study", "study_schema"),
    "formats.surveys": ("read_reach", "read_survey"),
    "formats.workbooks": ("table_text",),
    "profiles.rating": ("Question", "rate_section"),
    "sections.survey": ("Survey",),
    "study.analysis": ("analyze",),
    "study.document": ("Study",),
    "study.facts": ("Facts",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def estimate_discharge(method: str, /, **inputs: Any) -> Any:
    """Peak discharges by a named method, from the fields that it takes in a study file."""
    choices, ways = (
        import_module(f"{__name__}.core.inputs").Choices,
        import_module(f"{__name__}.hydrology.methods").WAYS,
    )
    return ways[choices(ways).match(method)].inputs.parse(inputs).estimate()
