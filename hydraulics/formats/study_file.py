"""The study file: a Study as JSON."""

import json
import re
from typing import Any

from hydraulics.core.errors import InputError
from hydraulics.formats.text import decode
from hydraulics.study.document import Study

MOST_DEPTH = 32
_MOST_KEYS = 1_000
MOST_VALUES = 3_000_000


def read_study(data: bytes) -> Study:
    """Read a study file, or raise `InputError` naming the line or the field at fault.

    A work with a footprint is placed where that puts it.
    """
    document = read_json(data)
    if isinstance(document, dict):
        document.pop("$schema", None)  # for editors
    study = Study.parse(document)
    if any(work.footprint for work in study.works):
        from hydraulics.maps.footprints import placed  # slow to import, and most files have no need of it

        return placed(study)
    return study


def study_schema() -> dict[str, Any]:
    """The JSON Schema of a study file, as we write it. `read_study` also takes numbers and dates as they are typed."""
    schema = Study.model_json_schema()
    schema["properties"]["$schema"] = {"type": "string"}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def read_json(data: bytes) -> Any:
    """JSON in any encoding, within our limits, and with no key given twice."""
    text = decode(data)
    if sum(map(text.count, ",[{")) > MOST_VALUES:
        raise InputError(f"The file holds more than {MOST_VALUES:,} values.")
    too_deep = InputError(f"The file is nested too deeply: more than {MOST_DEPTH} levels.")
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats, parse_int=_whole_number)
        if re.search(r"\\u[dD][89a-fA-F]", text):
            json.dumps(document, ensure_ascii=False).encode()
    except UnicodeEncodeError:
        raise InputError("The text holds half of a character, such as \\ud800 alone.") from None
    except json.JSONDecodeError as error:
        raise InputError(f"Line {error.lineno}, column {error.colno}: this is not JSON ({error.msg}).") from None
    except RecursionError:
        raise too_deep from None
    level = [document] if isinstance(document, dict | list) else []
    for _ in range(MOST_DEPTH):
        inside = (each.values() if isinstance(each, dict) else each for each in level)
        level = [value for values in inside for value in values if isinstance(value, dict | list)]
    if level:
        raise too_deep
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(pairs) > _MOST_KEYS:
        raise InputError(f"One object has more than {_MOST_KEYS:,} keys.")
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"“{key[:40]}” is given twice in one place.")
        found[key] = value
    return found


def _whole_number(digits: str) -> int:
    if len(digits) > 30:
        raise InputError(f"The number {digits[:30]}… is too long.")
    return int(digits)
