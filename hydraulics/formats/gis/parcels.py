"""Parcels with their numbers, addresses and owners, from an assessor's layer."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import shapely
from shapely import Geometry

from hydraulics.core.errors import InputError
from hydraulics.formats.gis.layers import Layer, Reading, Report, Row, key
from hydraulics.formats.gis.opening import Given, drawn, only_one, open_layers

# The usual names of each field, as `key` gives them, the likeliest first.
NUMBER = (
    *("apn", "parcelnumber", "parcelnum", "parcelno", "parcelid", "parcel", "pin", "parno", "ssl", "ml", "mapparid"),
    *("maplot", "locid", "parid", "pid", "taxid", "taxlot", "folio", "bbl", "printkey", "number"),
)
_OWNER = ("owner", "ownername", "owner1", "ownname", "ownernme1")
# A field named for the site comes before a plain "address", which may be where the owner's mail goes.
_ADDRESS = (
    *("situsaddress", "siteaddress", "siteaddr", "situsaddr", "siteadd", "situsadd", "situs", "propaddr"),
    *("propertyaddress", "physicaladdress", "physaddr", "premiseadd", "fulladdress", "fulladdr", "address", "addr"),
)


def _names(names: str) -> tuple[str, ...]:
    return tuple(prefix + name for prefix in ("situs", "site", "prop", "phys", "") for name in names.split())


_ADDRESS_PARTS = (
    _names("housenumber housenum houseno addrnum addnumber streetnumber streetnum streetno stnum stno bldgnum num"),
    _names("predir stpredir prefixdir streetdir stdir strdir direction dir"),
    _names("streetname streetnam stname strname street fullstr roadname"),
    _names("streettype streettyp sttype strtype stpostyp streetsuffix streetsuf stsuffix stsuf suffix"),
    _names("postdir stposdir sufdir suffixdir quadrant"),
)
# What assessors put where there is no parcel. Joined, these would be one parcel the size of the town.
_NO_NUMBER = re.compile(
    r"0*|9{5,}|row|rw|rightofway|roads?|roadway|street|alley|rail(road)?(row)?|water|river|lake|hydro|"
    r"unk|unknown|none|null|na|nopin|noid|noapn|nodata|tbd|gap"
)
_MANY_PIECES = 100


@dataclass(frozen=True)
class Lot:
    number: str
    address: str
    owner: str
    outline: Geometry


def read_parcels(given: Given, *, field: str = "", system: str = "", report: Report | None = None) -> Reading[Lot]:
    """Each parcel once, with its pieces joined. `field` names the number's field, where it has an unusual name."""
    return Reading(partial(_read, given, field, system, report))


def _read(given: Given, field: str, system: str, report: Report | None, notes: list[str]) -> Iterator[Lot]:
    with open_layers(given) as layers:
        layer = _parcel_layer(layers, field)
        field, expected = _numbers(layer, field)
        notes += (
            f"Parcel {number} is in {count:,} pieces. Check that it is not the roads."
            for number, count in expected.most_common(3)
            if count >= _MANY_PIECES
        )
        owner, whole = layer.first_of(_OWNER), layer.first_of(_ADDRESS)
        parts = [layer.first_of(usual) for usual in _ADDRESS_PARTS]
        pieces: dict[str, list[Lot]] = {}
        used = 0
        for row in layer.rows([field, owner, whole, *parts], system, report=report):
            if not (number := _number(row, field)):
                continue
            if area := row.area():
                pieces.setdefault(number, []).append(Lot(number, _address(row, whole, parts), row[owner][:200], area))
                used += 1
            expected[number] -= 1
            if not expected[number] and number in pieces:
                yield _joined(pieces.pop(number))
        if not used:
            raise InputError(f"{layer.name} has no polygon with a parcel number.")
        if left_out := layer.contents.count - used:
            notes.append(f"Left out, with no number or no area: {left_out:,}.")
        notes += layer.notes()


def _parcel_layer(layers: Sequence[Layer], field: str) -> Layer:
    layers = drawn([each for each in layers if "parcel" in each.title.lower()]) or drawn(layers)
    numbered = [each for each in layers if each.first_of([key(field)] if field else NUMBER)]
    if len(layers) > 1 and not field:  # FEMA's benchmarks have a PID
        numbered = [each for each in numbered if not re.match("(?i)[SL]_", each.title)]
    if not (field or numbered) and (zones := [each for each in layers if each.first_of(("fldzone", "zonesubty"))]):
        raise InputError(f"{zones[0].name} looks like FEMA's flood zones, not parcels. Import it as a flood map.")
    return only_one(numbered or layers)


def _numbers(layer: Layer, named: str) -> tuple[str, Counter[str]]:
    """The number's field, and how many features have each number. A usual field that is left empty is passed over."""
    first = layer.needed(NUMBER, named, "the parcel number")
    for field in [first] if named else filter(layer.has, NUMBER):
        if counted := Counter(number for row in layer.table([field]) if (number := _number(row, field))):
            return field, counted
    return first, Counter()


def _number(row: Row, field: str) -> str:
    if len(number := row[field].upper()) > 80:
        raise row.fault("a parcel number has at most 80 characters.")
    return "" if _NO_NUMBER.fullmatch(key(number)) or number in ("-1", "-9999", "-8888") else number


def _address(row: Row, whole: str, parts: Sequence[str]) -> str:
    address, house, before, street, kind, after = (_said(row[field]) for field in (whole, *parts))
    if street and (not address or address.isdecimal()):  # some layers call the house's number its address
        kind = "" if f" {street}".upper().endswith(f" {kind}".upper()) else kind
        return " ".join(filter(None, (house or address, before, street, kind, after)))[:300]
    return "" if address.isdecimal() else address[:300]


def _said(text: str) -> str:
    return "" if key(text) in ("", "0", "null", "none", "na", "unknown") else text


def _joined(pieces: Sequence[Lot]) -> Lot:
    if len(pieces) == 1:
        return pieces[0]
    address = next((each.address for each in pieces if each.address), "")
    owner = next((each.owner for each in pieces if each.owner), "")
    return Lot(pieces[0].number, address, owner, shapely.union_all([each.outline for each in pieces]))
