"""What the values in FEMA's tables mean. Codes are from its Domain Tables Technical Reference of November 2024."""

import datetime
import math
import re
from contextlib import suppress

from hydraulics.core.units import FEET_PER_METER
from hydraulics.formats.gis.layers import Row, key
from hydraulics.maps.zones import zone_name

_SHADED = "0.2 PCT ANNUAL CHANCE FLOOD HAZARD"
_SUBTYPES = {
    100: "COASTAL FLOODPLAIN",
    110: "RIVERINE FLOODPLAIN IN COASTAL ZONE",
    120: "COMBINED RIVERINE AND COASTAL FLOODPLAIN",
    200: "1 PCT ANNUAL CHANCE FLOOD HAZARD CONTAINED IN STRUCTURE",
    210: "1 PCT ANNUAL CHANCE FLOOD HAZARD CONTAINED IN CHANNEL",
    300: "1 PCT FUTURE CONDITIONS",
    310: "1 PCT FUTURE CONDITIONS CONTAINED IN STRUCTURE",
    400: "1 PCT DEPTH LESS THAN 1 FOOT",
    410: "1 PCT DRAINAGE AREA LESS THAN 1 SQUARE MILE",
    500: _SHADED,
    510: f"{_SHADED} CONTAINED IN STRUCTURE",
    520: f"{_SHADED} CONTAINED IN CHANNEL",
    530: f"{_SHADED} IN COASTAL ZONE",
    540: f"{_SHADED} IN COMBINED RIVERINE AND COASTAL ZONE",
    1000: "AREA WITH REDUCED FLOOD HAZARD DUE TO NON-ACCREDITED LEVEE SYSTEM",
    1010: "ADMINISTRATIVE FLOODWAY",
    1020: "AREA OF SPECIAL CONSIDERATION",
    1030: "COMMUNITY ENCROACHMENT AREA",
    1040: "COLORADO RIVER FLOODWAY",
    1050: "DENSITY FRINGE AREA",
    1100: "FLOODWAY",
    1110: "FLOODWAY CONTAINED IN STRUCTURE",
    1120: "FLOODWAY CONTAINED IN CHANNEL",
    1200: "FLOWAGE EASEMENT AREA",
    1210: "STATE ENCROACHMENT AREA",
    1220: "RIVERINE FLOODWAY SHOWN IN COASTAL ZONE",
    1230: "NARROW FLOODWAY",
    1240: "RIVERINE FLOODWAY IN COMBINED RIVERINE AND COASTAL ZONE",
    2000: "AREA OF MINIMAL FLOOD HAZARD",
    3000: "AREA WITH FLOOD HAZARD DUE TO NON-ACCREDITED LEVEE SYSTEM",
    3010: "AREA WITH REDUCED FLOOD HAZARD DUE TO PROVISIONALLY ACCREDITED LEVEE SYSTEM",
    3020: "AREA WITH UNDETERMINED FLOOD HAZARD DUE TO NON-ACCREDITED LEVEE SYSTEM",
    3030: "AREA WITH REDUCED FLOOD HAZARD DUE TO ACCREDITED LEVEE SYSTEM",
}
_FLOODWAY = re.compile("FLOODWAY|ENCROACHMENT|SPECIAL CONSIDERATION|DENSITY FRINGE|FLOWAGE EASEMENT|COLORADO RIVER")
_BESIDE_FLOODWAY = re.compile(r"FLOODWAY[ _-]FRINGE|(NON?|NOT( IN)?|OUTSIDE( OF)?)( THE)?[ _-]FLOODWAY")
_NO_VALUE = re.compile(r"(?i)NP|N/A|<?NULL>?|NONE|-(9999|8888)(\.0*)?")
_NO_ZONE = ("", "OPEN WATER", "OW", "AREA NOT INCLUDED", "ANI")
# No flood is miles deep: some sections give the unit of their stations where that of their heights belongs.
_FEET = re.compile(r"(us)?(survey)?(feet|foot|ft)|miles?|mi")
_METERS = re.compile(r"met(er|re)s?|m")


def said(text: str) -> str:
    """Blank for each of the ways in which FEMA says that there is no value."""
    return "" if _NO_VALUE.fullmatch(text) else text


def number(row: Row, field: str) -> float | None:
    if not (text := said(row[field])):
        return None
    try:
        value = float(text.replace(",", "") if re.fullmatch(r"\d{1,3}(,\d{3})+(\.\d*)?", text) else text)
    except ValueError:
        raise row.fault(f"“{text[:40]}” is not a number.") from None
    return value if math.isfinite(value) and value > -888 else None


def date(text: str) -> datetime.date | None:
    """
    >>> [str(date(text)) for text in ("2010-09-27T00:00:00Z", "9/27/2010", "1285545600000", "9999-09-09")]
    ['2010-09-27', '2010-09-27', '2010-09-27', 'None']
    """
    found = None
    with suppress(ValueError, OverflowError):
        if re.fullmatch(r"\d{10,}", text):  # a server's milliseconds
            found = datetime.date(1970, 1, 1) + datetime.timedelta(milliseconds=int(text))
        elif american := re.match(r"(\d\d?)/(\d\d?)/(\d{4})", text):
            found = datetime.date(int(american[3]), int(american[1]), int(american[2]))
        else:
            found = datetime.date.fromisoformat(text[:10].replace("/", "-"))
    return found if found and 1960 < found.year < 2200 else None


def feet_in(unit: str) -> float | None:
    """In one of this unit of length, or of speed by the second. None if it is no unit for a flood.

    >>> [feet_in(unit) for unit in ("U.S. Survey Feet", "Miles", "Feet / Second", "Inches")]
    [1.0, 1.0, 1.0, None]
    """
    name = {"fps": "ft", "mps": "m"}.get(key(unit)) or re.sub(r"(?i)(/| per ) ?s(ec(ond)?)?$", "", unit)
    return 1.0 if _FEET.fullmatch(key(name)) else FEET_PER_METER if _METERS.fullmatch(key(name)) else None


def datum(text: str) -> str | None:
    """
    >>> [datum(text) for text in ("NAVD 88", "North American Vertical Datum of 1988", "NGVD1929", "MSL")]
    ['NAVD88', 'NAVD88', 'NGVD29', None]
    """
    if re.fullmatch(r"(navd|northamericanverticaldatum)(of)?((19)?88)?", key(text)):
        return "NAVD88"
    return "NGVD29" if re.fullmatch(r"(ngvd|nationalgeodeticverticaldatum)(of)?((19)?29)?", key(text)) else None


def zone(row: Row, field: str) -> tuple[str, str, bool] | None:
    """Its name, its subtype in words, and whether it is a floodway. None for open water and land that is not mapped."""
    text = said(row[field]).upper()
    # The older schema puts some of today's subtypes where the zone belongs.
    if "PCT" in text or "LEVEE" in text:
        implied = text.removeprefix("X ")
        name = "A" if text.startswith("1 PCT ANNUAL CHANCE") else "X" if "FUTURE" in text else zone_name(text)
    else:
        implied, name = _SHADED * bool(re.fullmatch(r"(ZONE )?(B|X ?500|X.*\bSHADED\W*)", text)), zone_name(text)
    if name is None:
        if text in _NO_ZONE:
            return None
        raise row.fault(f"“{row[field][:40]}” is not one of FEMA's flood zones.")
    kinds = [kind for each in ("zonesubty", "zonesubtype", "floodway") if (kind := _subtype(row[each]))]
    floodways = [kind for kind in kinds if _FLOODWAY.search(kind) and not _BESIDE_FLOODWAY.fullmatch(kind)]
    return name, (*floodways, *kinds, implied)[0][:120], bool(floodways)


def _subtype(text: str) -> str:
    """A county's own layer may only tick the floodway."""
    text = said(text).upper()
    if text in ("FW", "Y", "YES", "T", "TRUE", "1"):
        return "FLOODWAY"
    if re.fullmatch("[0-9]{1,4}", text):
        return _SUBTYPES.get(int(text), "FLOODWAY" * (1010 <= int(text) <= 1240))
    return "" if text in ("N", "NO", "F", "FALSE") else text


def is_base_flood(event: str) -> bool:
    """As against the other floods of a study, the future one and the "1 percent plus" among them."""
    return bool(
        re.fullmatch(r"|0?1((pct|percent)(annual)?(chance)?(event|flood)?)?", key(said(event).replace("+", "p")))
    )
