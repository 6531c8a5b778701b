"""A damaged survey gives a result or an `InputError`. FLOODREVIEW_FUZZ multiplies the number of copies tried."""

import io
import math
import os
import zipfile
from contextlib import suppress

import pytest

from hydraulics.core.errors import InputError
from hydraulics.formats.surveys import read_reach, read_survey
from hydraulics.formats.workbooks import table_text
from tests.mutations import mutants
from tests.surveys import GROUND, SHOTS, dxf, landxml, placed, point_file, table, with_shot
from tests.workbooks import workbook

COPIES = 40 * int(os.environ.get("FLOODREVIEW_FUZZ", "1"))
WET = with_shot("WS")
BOOK = workbook({"XS 1": [("Sta", "Elev", "Code"), *WET], "XS 2": GROUND})


def entities_alone(drawing):
    """So that the damage falls on what is read."""
    return b"  0\nSECTION\n" + drawing[drawing.index(b"  2\nENTITIES") :]


SAMPLES = {
    "stations": table(WET, "Lot 7\nSta (ft),Elev (ft),Note") + "\n[Ground: row 6]\n[Not ground: TOE]",
    "sides": table([(f"{abs(x - 40)} {'L' if x < 40 else 'R'}", z) for x, z in GROUND], between=" "),
    "offsets": table([(name, *shot) for name in ("2+00", "1+00") for shot in WET], "Station;Offset;Elev;Code", ";"),
    "proposed": table([(x, z, z + 1) for x, z in GROUND], "Station,Existing,Proposed"),
    "two stations": table([(x, z, x, z + 1) for x, z in GROUND], "Sta,Existing,Sta,Proposed"),
    "across": table([(x, z, x, z + 1) for x, z in GROUND], "Existing,,Proposed,\nSta,Elev,Sta,Elev"),
    "points": point_file(with_shot("QZ", 10, 108)),
    "reach": table([(xs, *shot) for xs in (1, 2) for shot in placed(SHOTS, 300 * xs)], "XS,North,East,Elev,Code"),
    "landxml": landxml(WET),
    "workbook": BOOK,
    "dxf": dxf(WET),
    "binary dxf": dxf(WET, binary=True),
    **{f"dxf {kind}": entities_alone(dxf(WET, kind)) for kind in ("labels", "blocks", "polyline")},
}


def sections_of(data):
    found = []
    with suppress(InputError):
        text = table_text(data)
        with suppress(InputError):
            found += read_reach(text, "", {"n_channel": 0.03}).sections
        found.append(read_survey(text, n_channel=0.03)[0])
    assert all(math.isfinite(value) for section in found for point in section.points for value in point)
    return found


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file(name):
    sample = SAMPLES[name] if isinstance(SAMPLES[name], bytes) else SAMPLES[name].encode()
    assert sections_of(sample)
    for mutant in mutants(sample, seed=1, count=COPIES):
        sections_of(mutant)


@pytest.mark.parametrize("part", ["xl/worksheets/sheet1.xml", "xl/workbook.xml"])
def test_a_workbook_damaged_inside(part):
    with zipfile.ZipFile(io.BytesIO(BOOK)) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    for mutant in mutants(parts[part], seed=1, count=COPIES // 2):
        with zipfile.ZipFile(file := io.BytesIO(), "w") as book:
            for name, data in (parts | {part: mutant}).items():
                book.writestr(name, data)
        sections_of(file.getvalue())
