"""The surveyed points of a LandXML file, as the text of a point file."""

import re
from xml.etree import ElementTree

from hydraulics.core.errors import InputError
from hydraulics.formats.codes import sorts_shots
from hydraulics.formats.tables import write_table

_MOST_TAGS = 1_000_000
_UNITS = {"foot": "ft", "feet": "ft", "ussurveyfoot": "ft", "meter": "m", "millimeter": "mm", "centimeter": "cm"}


def is_landxml(text: str) -> bool:
    start = text[:20_000].lstrip("\ufeff \t\r\n")
    return start.startswith("<") and bool(re.search(r"<(\w{1,40}:|!DOCTYPE )?LandXML\b", start))


def landxml_text(text: str) -> str:
    """Each CgPoint holds its northing, easting and elevation, in that order."""
    root = parsed(text)
    plan, height = (f" ({unit})" if unit else "" for unit in units(root))
    rows: dict[tuple[str, ...], str] = {}
    references: list[tuple[str, str]] = []  # a group may list points that stand in another
    for group in root.iterfind(".//{*}CgPoints"):
        title = group.get("name", "")
        tells = sorts_shots(title)
        for point in group.iterfind("{*}CgPoint"):
            name, numbers = point.get("name", ""), (point.text or "").split()
            if not numbers and point.get("pntRef"):
                references += [(point.attrib["pntRef"], title)] if tells else []
                continue
            if len(numbers) != 3:
                raise InputError(f"Point “{name[:40]}” needs a northing, an easting and an elevation, and no more.")
            words = dict.fromkeys([point.get("code", ""), point.get("desc", ""), title if tells else ""])
            rows[name, *numbers] = " ".join(words)
    named = {key[0]: key for key in rows}
    for name, title in references:
        if name in named:
            rows[named[name]] += f" {title}"
    if not rows:
        raise InputError("The LandXML file has no points (CgPoint). Export the survey's points with it.")
    headings = ["Point", f"Northing{plan}", f"Easting{plan}", f"Elevation{height}", "Code"]
    return write_table([headings, *([*key, " ".join(rows[key].split())] for key in rows)])


def parsed(text: str) -> ElementTree.Element:
    if "<!DOCTYPE" in text:  # without which there are no entities, and nothing outside the file to fetch
        raise InputError("The LandXML file has a DOCTYPE, which is not read. Remove it, or export the file again.")
    if text.count("<") > _MOST_TAGS:
        raise InputError(f"The LandXML file has more than {_MOST_TAGS:,} tags. Export only what is needed.")
    try:
        return ElementTree.fromstring(text.lstrip("\ufeff \t\r\n"))
    except (ElementTree.ParseError, UnicodeError) as error:
        raise InputError(f"The LandXML file is damaged or cut short: {error}.") from None


def units(root: ElementTree.Element) -> list[str]:
    """Of coordinates and of elevations, or blanks."""
    stated = root.find("{*}Units/*[@linearUnit]")
    if stated is None:
        return ["", ""]
    names = [stated.attrib["linearUnit"], stated.get("elevationUnit", stated.attrib["linearUnit"])]
    if unknown := [name for name in names if name.lower() not in _UNITS]:
        raise InputError(f"The LandXML file's unit is “{unknown[0][:40]}”. Export it in feet or meters.")
    return [_UNITS[name.lower()] for name in names]
