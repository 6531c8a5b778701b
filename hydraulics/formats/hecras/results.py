"""The modeler's own results, from a plan's HDF or binary output. They are shown beside ours, and never used."""

import io
import struct
from collections.abc import Iterator
from typing import NamedTuple

from hydraulics.core.errors import InputError
from hydraulics.formats.columns import told_apart
from hydraulics.profiles.plan import MOST_PROFILES, MOST_SECTIONS, Plan

_RECORD = 64
_STEADY = "Results/Steady/Output/Output Blocks/Base Output/Steady Profiles"
# Results belong to the inputs if the discharges agree, and our flow area at their water surface is theirs.
_SAME_FLOW, _SAME_AREA = 0.005, 0.03


class Claim(NamedTuple):
    river: str
    reach: str
    station: str
    profile: str
    wse_ft: float
    q_cfs: float
    area_sqft: float  # NaN where the file has none


def with_claims(plan: Plan, name: str, data: bytes, scale: float) -> Plan:
    try:
        found = list(_read_hdf(data, scale) if name.lower().endswith(".hdf") else _read_binary(data))
    except (OSError, LookupError, ValueError, TypeError, RuntimeError, OverflowError, struct.error):
        return plan.model_copy(
            update={"claims_from": name, "claims_doubt": "It holds no readable steady-flow results."}
        )
    claims = {(c.river.lower(), c.reach.lower(), c.station, c.profile): c for c in found if abs(c.wse_ft) < 1e6}

    reaches, missing, other_flow, other_area, used = [], [], [], [], 0
    for reach in plan.reaches:
        surfaces, flows = {}, reach.flows[reach.sections[0].name]
        encroached = {each.profile for each in reach.encroachments}
        for survey in reach.sections:
            flows = reach.flows.get(survey.name, flows)
            row = [claims.get((reach.river.lower(), reach.name.lower(), survey.name, p)) for p in plan.profiles]
            present = [(index, claim) for index, claim in enumerate(row) if claim]
            used += len(present)
            if not present:
                missing.append(survey.name)
                continue
            surfaces[survey.name] = tuple(claim and round(claim.wse_ft, 4) for claim in row)
            areas = survey.section(plan.split).wetted([claim.wse_ft for _, claim in present]).area_sqft
            for (index, claim), area in zip(present, areas, strict=True):
                if abs(claim.q_cfs - flows[index]) > _SAME_FLOW * flows[index] + 0.01:
                    other_flow.append(survey.name)
                if index not in encroached and abs(claim.area_sqft - area) > _SAME_AREA * area + 0.1:
                    other_area.append(survey.name)
        reaches.append(reach.model_copy(update={"claims": surfaces}))

    doubts = [
        f"{words} {len(set(names))} section{'s' * (len(set(names)) > 1)}, such as {names[0]}."
        for words, names in (
            ("It has no results for", missing),
            ("Its discharge differs at", other_flow),
            ("Its flow area does not fit the ground at", other_area),
        )
        if names
    ]
    if len(claims) > used:
        doubts.append("It has sections or profiles that the plan does not.")
    return plan.model_copy(
        update={"reaches": tuple(reaches), "claims_from": name, "claims_doubt": " ".join(doubts)[:300]}
    )


def _text(raw: bytes) -> str:
    return bytes(raw).decode("cp1252", "replace").strip(" \0")


def _check_size(sections: int, profiles: int) -> None:
    if not (0 < sections <= 2 * MOST_SECTIONS and 0 < profiles <= MOST_PROFILES):
        raise InputError("These are not the results of a plan that FloodReview can hold.")


def _read_hdf(data: bytes, scale: float) -> Iterator[Claim]:
    import h5py

    with h5py.File(io.BytesIO(data), "r") as file:

        def dataset(path: str) -> "h5py.Dataset":
            """Only what is in the upload itself: HDF5 can also point at other files on this machine."""
            node = file
            for name in path.split("/"):
                if not isinstance(node, h5py.Group) or not isinstance(node.get(name, getlink=True), h5py.HardLink):
                    raise KeyError(path)
                node = node[name]
            if not isinstance(node, h5py.Dataset) or node.external or node.is_virtual or node.nbytes > 200_000_000:
                raise KeyError(path)
            return node

        wse, profiles = dataset(f"{_STEADY}/Cross Sections/Water Surface"), dataset(f"{_STEADY}/Profile Names")
        _check_size(wse.shape[1], wse.shape[0])
        surfaces, flows = wse[()] * scale, dataset(f"{_STEADY}/Cross Sections/Flow")[()] * scale**3
        try:
            areas = dataset(f"{_STEADY}/Cross Sections/Additional Variables/Area Flow Total")[()] * scale**2
        except KeyError:
            areas = surfaces * float("nan")
        try:
            attributes = dataset("Geometry/Cross Sections/Attributes")[()]
            names = [attributes[key] for key in ("River", "Reach", "RS")]
        except KeyError:  # before version 5.0.4
            names = [
                dataset(f"Geometry/Cross Sections/{key}")[()]
                for key in ("River Names", "Reach Names", "River Stations")
            ]
        for p, profile in enumerate(told_apart(map(_text, profiles[()]))):
            for i, (river, reach, station) in enumerate(zip(*names, strict=True)):
                figures = (float(table[p, i]) for table in (surfaces, flows, areas))
                yield Claim(_text(river), _text(reach), _text(station), profile, *figures)


def _read_binary(data: bytes) -> Iterator[Claim]:
    """A file of 64-byte records, always in feet: a header, a record for each node, the profiles' names, blocks."""
    nodes, profiles, _, records_per_profile, _, _, _, version = struct.unpack_from("<7if", data)
    _check_size(nodes, profiles)
    directory = _RECORD * (2 if version >= 4 else 1)
    names = told_apart(map(_text, struct.unpack_from("16s" * profiles, data, directory + nodes * _RECORD)))
    for index in range(nodes):
        record, station, reach, kind, river = struct.unpack_from("<i8s16si16s", data, directory + index * _RECORD)
        for p, profile in enumerate(names if kind == 1 else ()):
            third_record = (record + 1 + p * records_per_profile) * _RECORD
            wse, q_cfs, area = struct.unpack_from("<f12xf12xf", data, third_record)
            yield Claim(_text(river), _text(reach), _text(station), profile, wse, q_cfs, area)
