"""FEMA's own download for the District of Columbia."""

import csv
import io
import json

import numpy as np
import pytest
from click.testing import CliRunner

from floodreview.cli import main
from hydraulics.formats.gis import read_map
from hydraulics.maps.flood_map import ElevationLine, FloodMap
from hydraulics.maps.lookup import answer_at
from hydraulics.maps.pieces import in_pieces


@pytest.fixture
def maps(reference):
    return reference / "maps"


def test_the_sections_alone_give_the_bfe_lines(maps):
    features = list(read_map(maps / "dc-2024"))
    lines = [each for each in features if isinstance(each, ElevationLine) and not each.is_section]
    atlas = FloodMap(in_pieces(each for each in features if getattr(each, "is_section", True)))
    found = [(answer_at(atlas, each.outline.interpolate(0.5, normalized=True)).bfe, each) for each in lines]
    misses = [abs(bfe.bfe_ft - line.bfe_ft) for bfe, line in found if bfe]
    assert (len(lines), len(misses) > 300) == (466, True) and np.median(misses) <= 0.25


def test_the_command_answers_for_every_parcel(maps):
    given = [str(maps / "dc-2024"), "--csv", "--parcels", str(maps / "dc-2010" / "parcel-lots.geojson")]
    rows = {
        row["number"]: row for row in csv.DictReader(io.StringIO(CliRunner().invoke(main, ["lookup", *given]).stdout))
    }
    assert (len(rows), sum(row["zone"] in ("A", "AE") for row in rows.values())) == (1_258, 136)
    assert [rows[number]["floodway"] for number in ("PAR 01770091", "PAR 02470004")] == ["true", "true"]
    # It reaches over a third of the way from Oxon Run's BFE line at 21 ft to its next, at 27 ft. A line at 23 ft is
    # nearer, but is on Barnaby Run, across dry ground.
    assert 23 < float(rows["PAR 02470004"]["bfe_ft"]) < 24


def test_the_command_says_where_there_is_no_map(maps):
    found = json.loads(CliRunner().invoke(main, ["lookup", str(maps / "dc-2024"), "--at=-112,33.5", "--json"]).stdout)
    assert [found[name] for name in ("zone", "floodway", "bfe_ft", "panel")] == [None, False, None, None]
