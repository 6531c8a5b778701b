"""Each reader gives a result or an `InputError` for damaged copies of our own samples.

FLOODREVIEW_MUTANTS sets how many copies are made of each file, for a longer run.
"""

import io
import json
import os
import struct
import zlib
from functools import cache

import h5py
import numpy as np
import pytest

from floodreview.demo import EXAMPLES
from hydraulics.core.errors import InputError
from hydraulics.formats.gis import read_map, read_parcels
from hydraulics.formats.hec2.write import write_deck
from hydraulics.formats.hecras.write import write_project
from hydraulics.formats.models import open_files
from hydraulics.formats.peaks import read_peaks
from hydraulics.formats.sources import read_source
from hydraulics.formats.study_file import read_json, read_study
from hydraulics.formats.workbooks import table_text
from hydraulics.study.facts import Facts
from tests import downloads
from tests.examples import plan_of, tutorial_sections
from tests.hydraulics.formats.test_models import DECK, everything
from tests.maps import PARCELS, ZONES, as_geojson, as_shapefile, zipped
from tests.mutations import mutants

COUNT = int(os.environ.get("FLOODREVIEW_MUTANTS", "25"))
STEADY = "Results/Steady/Output/Output Blocks/Base Output/Steady Profiles"
PEAKS = {
    "api.json": downloads.peaks_json(),
    "api.csv": downloads.peaks_csv(),
    "dated.csv": "Date,Peak (cfs),Gage Height (ft),Kind\n4/10/1954,1200,7.1,historic\n4/3/1955,80,2,\n1956-10,9,,",
    "nwis.rdb": "# USGS\nsite_no\tpeak_dt\tpeak_va\tpeak_cd\n15s\t10d\t8s\t33s\n01\t1990-10-01\t25\t7",
    "watstore.txt": "N09000000       A WASH\n309000000       19901001    250\n309000000       1992        8007",
}
SOURCES = {
    "report.csv": downloads.STREAMSTATS,
    "arizona.csv": downloads.STREAMSTATS.replace("60.0 Percent Upland Region", "100.0 Percent Region 1 2014 5211"),
    "depths.csv": downloads.ATLAS_14,
    "rates.csv": "Precipitation frequency (mm/hr)\nby duration for AEP:,'1/2,'1/100\n5-min:,90,200\n24-hr:,2.1,6",
}
PERMIT = {
    "number": "FR-1",
    "issued_on": "2024-07-01",
    "flood": {"datum": "NAVD88", "q_cfs": 900, "profile": [[0, 101.5], [200, 102]]},
    "buildings": [{"name": "House", "work": "repair", "cost_usd": 9000}],
}
FACTS = {"zones": [{"zone": "AE", "share": 0.5}], "stream": {"name": "Wash", "station_ft": 20, "permits": [PERMIT]}}


def encoded(texts):
    return {name: text.encode() for name, text in texts.items()}


@cache
def floodway():
    rule = {"profile": 1, "station": "450", "method": 1, "first": 220, "second": 340}
    return plan_of(tutorial_sections(), [3000] * 2, [501, 502], reach={"encroachments": [rule]})


def project(plan):
    return write_project("creek", "Creek", [plan])


def hdf_results():
    with h5py.File(data := io.BytesIO(), "w") as file:
        file[f"{STEADY}/Profile Names"] = np.array([b"P0"])
        file[f"{STEADY}/Cross Sections/Water Surface"] = [[504.0]]
        file[f"{STEADY}/Cross Sections/Flow"] = [[3000.0]]
        file["Geometry/Cross Sections/Attributes"] = np.array(
            [(*names(), b"450")], dtype=[(key, "S16") for key in ("River", "Reach", "RS")]
        )
    return data.getvalue()


def binary_results():
    river, reach = names()
    header, node = struct.pack("<7if", 1, 1, 0, 3, 0, 0, 0, 3), struct.pack("<i8s16si16s", 2, b"450", reach, 1, river)
    return b"".join(each.ljust(64, b"\0") for each in (header, node, b"P0", struct.pack("<f12xf12xf", 504, 3000, 400)))


def names():
    reach = read_model(as_files(project(floodway())))[0].reaches[0]
    return reach.river.encode(), reach.name.encode()


def as_files(files):
    return {name: data.__bytes__ for name, data in files.items()}


def read_model(files):
    return open_files(files).read_all()[0]


def each_alone(read, samples):
    return [(name, data, read) for name, data in samples.items()]


def each_among(read, files, others=None):
    """One file is damaged at a time, and read with the rest."""
    whole = files | (others or {})
    return [(name, data, lambda new, name=name: read(as_files(whole | {name: new}))) for name, data in files.items()]


READERS = {
    "peaks": lambda: each_alone(lambda data: read_peaks(table_text(data)), encoded(PEAKS)),
    "StreamStats and Atlas 14": lambda: each_alone(lambda data: read_source(table_text(data)).offers, encoded(SOURCES)),
    "archives": lambda: each_among(read_model, {"a.zip": zipped({"b.zip": zipped({"c.dat": DECK.encode()})})}),
    "HEC-RAS": lambda: each_among(read_model, project(everything())) + each_among(read_model, project(floodway())),
    "HEC-RAS results": lambda: [
        *each_among(read_model, {"creek.p01.hdf": hdf_results()}, project(floodway())),
        *each_among(read_model, {"creek.O01": binary_results()}, project(floodway())),
    ],
    "HEC-2": lambda: [
        *each_among(read_model, {"typed.dat": DECK.encode()}),
        *each_among(read_model, {"written.dat": write_deck(floodway())}),
    ],
    "GIS": lambda: [
        *each_among(lambda files: list(read_parcels(files)), as_shapefile(PARCELS)),
        *each_among(lambda files: list(read_parcels(files)), {"parcels.json": as_geojson(PARCELS)}),
        *each_among(lambda files: list(read_map(files)), {"zones.json": as_geojson(ZONES)}),
    ],
    "studies": lambda: each_alone(read_study, {path.name: path.read_bytes() for path in EXAMPLES.glob("*.json")}),
    "facts": lambda: each_alone(lambda data: Facts.parse(read_json(data)), encoded({"facts": json.dumps(FACTS)})),
}


@pytest.mark.parametrize("reader", READERS)
def test_a_damaged_file_gives_a_result_or_a_cause(reader):
    for name, data, read in READERS[reader]():
        assert read(data), name
        for number, mutant in enumerate(mutants(data, zlib.crc32(name.encode()), COUNT)):
            try:
                read(mutant)
            except InputError as error:
                assert str(error).strip(), f"mutant {number} of {name}"
            except Exception as error:
                error.add_note(f"Mutant {number} of {name}")
                raise


@pytest.mark.parametrize("path", ["Geometry", f"{STEADY}/Cross Sections/Flow"])
def test_results_with_a_part_of_the_wrong_kind_are_set_aside(path):
    with h5py.File(data := io.BytesIO(hdf_results()), "r+") as file:
        del file[path]
        file[path] = np.dtype("f")
    (plan,) = read_model(as_files(project(floodway()) | {"creek.p01.hdf": data.getvalue()}))
    assert plan.claims_doubt == "It holds no readable steady-flow results."


def test_results_with_an_impossible_address_are_set_aside():
    data = bytearray(hdf_results())
    data[48] = 0  # The superblock's unused address of driver information is otherwise all ones.
    (plan,) = read_model(as_files(project(floodway()) | {"creek.p01.hdf": bytes(data)}))
    assert plan.claims_doubt == "It holds no readable steady-flow results."
