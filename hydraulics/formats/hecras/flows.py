"""A steady flow file: profiles, discharges, boundaries and forced water surfaces."""

from typing import Any

from hydraulics.core.errors import InputError
from hydraulics.formats.columns import told_apart
from hydraulics.formats.hecras.geometry import Geometry
from hydraulics.formats.hecras.lines import Entry, by_key, groups
from hydraulics.profiles.plan import MOST_PROFILES, Boundary, Omission

BOUNDARY_CODES = {1: "known", 2: "critical", 3: "normal", 4: "rating"}
_FLOW = ("River Rch & RM", "Rch & RM")
_BOUNDARY = ("Boundary for River Rch & Prof#", "Boundary for Rch & Prof#")
_FORCED_WSE = 3
_LEAST_FLOW_CFS = 1e-4  # modelers enter zero for a dry reach


def add_flows(name: str, entries: list[Entry], geometry: Geometry, scale: float) -> list[str]:
    """Put the flows and boundaries into the geometry's reaches, and return the profiles' names."""
    found = by_key(entries)
    if "Number of Profiles" in found:
        count = found["Number of Profiles"].count()
    else:
        count = old.count(1) if (old := found.get("Number of Flows and Profiles and Boundary")) else 0
    if not 0 < count <= MOST_PROFILES:
        raise InputError(f"{name}, line 1: a steady flow file needs from 1 to {MOST_PROFILES} profiles.")
    for reach in geometry.reaches:
        reach |= {"flows": {}, "forced": [], "upstream": [None] * count, "downstream": [None] * count}

    for group in groups(entries, *_FLOW, *_BOUNDARY, "Set Internal Change"):
        entry = group[0]
        at = 1 if entry.key in (_FLOW[1], _BOUNDARY[1]) else 2  # the oldest files name no river
        index = geometry.find(entry.text(0) if at == 2 else "", entry.text(at - 1))
        if index is None:
            continue  # one flow file often serves several geometries
        reach = geometry.reaches[index]
        if entry.key in _FLOW:
            flows = entry.full(count, scale**3)
            if min(flows) < 0:
                raise entry.error("A discharge is negative.", 1)
            if station := _section_at(reach, entry.text(at)):
                reach["flows"][station] = [max(flow, _LEAST_FLOW_CFS) for flow in flows]
        elif entry.key in _BOUNDARY:
            if 1 <= (profile := entry.count(at)) <= count:
                for end, side in (("upstream", "Up"), ("downstream", "Dn")):
                    reach[end][profile - 1] = _boundary(by_key(group), side, scale)
        elif (station := _section_at(reach, entry.text(2))) and 1 <= entry.count(3) <= count:
            if entry.count(4) == _FORCED_WSE:
                reach["forced"].append((station, entry.count(3) - 1, entry.needed(5) * scale))
            else:
                what = f"A set change in water surface or energy at section {station}"
                geometry.omissions.append(Omission(what=what, reach=index, section=station))

    for reach in geometry.reaches:
        if reach["sections"] and reach["sections"][0].name not in reach["flows"]:
            place = f"{reach['name']}, section {reach['sections'][0].name}"
            raise entries[-1].error(
                f"There is no discharge for {place}. The file may be cut short, or for other geometry."
            )
    names = found.get("Profile Names")
    return told_apart((names and names.text(index)) or f"PF {index + 1}" for index in range(count))


def check_outlets(last: Entry, geometry: Geometry, profiles: list[str]) -> None:
    joined = {index for junction in geometry.junctions for index in junction.upstream}
    for index, reach in enumerate(geometry.reaches):
        if index not in joined and reach["sections"] and None in reach["downstream"]:
            place = f"{reach['name']} in profile {profiles[reach['downstream'].index(None)]}"
            raise last.error(f"There is no downstream boundary for {place}. The file may be cut short.")
    if last.key.startswith("Dn ") and last.key != "Dn Type" and not last.rows:  # no line ending follows it
        geometry.approximations.append(str(last.error("it ends within a boundary's value, which may be cut short.")))


def _section_at(reach: dict[str, Any], station: str) -> str | None:
    """The section of this name or, as HEC-RAS places a flow that has lost its section, the next one downstream."""
    names = [section.name for section in reach["sections"]]
    if station in names:
        return station
    try:
        return next((name for name in names if float(name.rstrip("*")) <= float(station.rstrip("*"))), None)
    except ValueError:
        return None


def _boundary(found: dict[str, Entry], side: str, scale: float) -> Boundary | None:
    entry = found.get(f"{side} Type")
    if entry is None or (kind := BOUNDARY_CODES.get(entry.count())) is None:
        return None
    key = {"known": "Known WS", "normal": "Slope", "rating": "Rating Curve # Pts"}.get(kind)
    value = found.get(f"{side} {key}") or found.get(f"{side} Value")
    data: dict[str, Any] = {"kind": kind}
    if key and (value is None or value.number() is None):
        return None  # left half set; the profile says so if it needs this end
    if value and kind == "rating":
        cells = value.full(2 * value.count())
        data["rating"] = [(q * scale**3, z * scale) for q, z in zip(cells[::2], cells[1::2], strict=True)]
    elif value and key:
        data |= {"wse_ft": value.needed() * scale} if kind == "known" else {"slope": value.needed()}
    with entry.located("The boundary"):
        return Boundary.parse(data)
