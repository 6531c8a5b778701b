"""Which of some layers are FEMA's: known by their names, or in a copy that renames them, by their fields."""

import re
from collections.abc import Sequence

from hydraulics.core.errors import InputError
from hydraulics.formats.gis.layers import Layer, key
from hydraulics.formats.gis.opening import drawn, only_one, readable, several
from hydraulics.formats.gis.parcels import NUMBER

Layers = dict[str, list[Layer]]  # by FEMA's name for their kind

ZONE_FIELDS = ("fldzone", "floodzone", "zone")
# The fields that tell each kind. The first is the one without which it is of no use.
_KINDS = {
    "S_FLD_HAZ_AR": ("fldzone",),
    "S_XS": ("wselreg",),
    "S_BFE": ("elev", "vdatum"),
    "S_PROFIL_BASLN": ("wtrnm", "baselnid"),
    "S_WTR_LN": ("wtrnm", "wtrlnid"),
    "S_FIRM_PAN": ("firmpan", "effdate"),
    "S_LOMR": ("caseno", "effdate"),
    "S_POL_AR": ("polname1",),
    "L_XS_ELEV": ("wselfldwy",),
    "STUDY_INFO": ("avgcfactr",),
}


def find_layers(layers: Sequence[Layer], zone_field: str) -> Layers:
    found = {kind: [each for each in layers if key(each.title) == key(kind)] for kind in _KINDS}
    others = readable([each for each in layers if not (any(found.values()) and _has_femas_name(each))])
    for kind, fields in _KINDS.items():
        found[kind] = found[kind] or [each for each in others if each.has(*fields)]
    found["S_FLD_HAZ_AR"] = _zones(found, others, zone_field)
    for kind in ("S_XS", "S_BFE", "S_FIRM_PAN", "S_LOMR"):
        if lacking := [each for each in found[kind] if each.contents.count and not each.has(_KINDS[kind][0])]:
            raise InputError(f"{lacking[0].name} lacks its field {_KINDS[kind][0].upper()}. Use FEMA's own download.")
    for alike in found.values():
        _require_apart(alike)
    return found


def studies_in(layer: Layer) -> set[str]:
    """FEMA's numbers for the studies that it holds. There is one for a county, as a rule."""
    return {row["dfirmid"] for row in layer.table(["dfirmid"])} - {""} if layer.has("dfirmid") else set()


def _has_femas_name(layer: Layer) -> bool:
    """Of any of its fifty layers, so that the rest need not be unpacked. A name such as S_XS_clipped is not FEMA's."""
    title = layer.title.upper()
    renamed = any(title.startswith(kind) and title != kind for kind in _KINDS)
    return title in _KINDS or (bool(re.match("[SL]_", title)) and not renamed)


def _zones(found: Layers, others: Sequence[Layer], field: str) -> list[Layer]:
    """A county's own layer may call the field something else, and its parcels may carry a zone too."""
    zones = found["S_FLD_HAZ_AR"]
    if not zones:
        unknown = [each for each in drawn(others) if not any(each in alike for alike in found.values())]
        zones = [each for each in unknown if each.first_of([key(field)] if field else ZONE_FIELDS)]
        if not zones and (field or not any(found.values())):
            zones = [only_one(unknown)]
    if len(zones) > 1:
        zones = [each for each in zones if not each.first_of(NUMBER)] or zones
    for layer in zones:
        if not field and layer.first_of(NUMBER) and not layer.first_of(ZONE_FIELDS):
            raise InputError(f"{layer.name} looks like parcels, not flood zones. Import it as parcels.")
        layer.needed(ZONE_FIELDS, field, "the flood zone")
    return zones


def _require_apart(alike: Sequence[Layer]) -> None:
    """Two counties' maps may be read together, but not two maps of one county."""
    if len(held := [each for each in alike if each.contents.count]) > 1:
        studies = list(map(studies_in, held))
        if not all(studies) or len(set().union(*studies)) < sum(map(len, studies)):
            raise several(held)
