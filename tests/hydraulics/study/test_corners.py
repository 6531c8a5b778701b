import pytest
from pyproj import Geod

from hydraulics.changes.revisions import compare_revisions
from hydraulics.core.errors import DocumentError
from hydraulics.study.analysis import analyze
from hydraulics.study.corners import in_words
from hydraulics.study.document import Study
from hydraulics.study.works import Building
from tests.examples import house, level_3

SQUARE = [(-112, 33), (-112, 33.0001), (-111.9998, 33.0001), (-111.9998, 33)]


def test_a_closing_corner_a_repeated_one_and_a_height_are_dropped():
    given = [SQUARE[0], (*SQUARE[0], 1200), *SQUARE[1:], SQUARE[0]]
    building = Building.parse(house(footprint=given))
    assert list(building.footprint) == SQUARE
    assert building.shape.bounds == (-112, 33, -111.9998, 33.0001)


@pytest.mark.parametrize(
    ("corners", "words"),
    [
        (SQUARE[:1], "at least three"),
        ([*SQUARE[:2], SQUARE[0]], "at least three"),
        ([(-112, 33), (-112, 33.0001), (-112, 33.0002)], "less than a square foot"),
        ([SQUARE[index] for index in (0, 2, 1, 3)], "crosses itself"),
        ([*SQUARE[:3], (-111, 33)], "miles across"),
        ([corner[::-1] for corner in SQUARE], "longitude first"),
        ([(38.9, -77), (38.9001, -77), (38.9, -77.0001)], "longitude first"),
        ([(700_000, 900_000), (700_040, 900_000), (700_000, 900_030)], "in degrees"),
    ],
)
def test_what_cannot_be_a_footprint_is_refused(corners, words):
    with pytest.raises(DocumentError, match=words) as raised:
        Building.parse(house(footprint=corners))
    assert raised.value.problems[0].path[0] == "footprint"


@pytest.mark.parametrize("latitude", [-14.3, 19.7, 33, 64.8])
def test_its_area_is_the_geodesic_one(latitude):
    corners = [(-150, latitude), (-149.999, latitude), (-149.9995, latitude + 0.001)]
    square_meters, _ = Geod(ellps="WGS84").polygon_area_perimeter(*zip(*corners, strict=True))
    assert float(in_words(corners).split()[0].replace(",", "")) == pytest.approx(square_meters / 0.3048**2, rel=1e-4)


def test_a_study_with_no_footprint_is_written_as_it_always_was():
    study = Study.parse(level_3(buildings=[house()]))
    assert '"footprint"' not in study.to_json() and study.buildings[0].shape is None


def test_a_moved_footprint_is_one_change_to_the_work_in_words():
    studies = [
        Study.parse(level_3(buildings=[house(footprint=[(x, y + north) for x, y in SQUARE])])) for north in (0, 1e-4)
    ]
    (change,) = compare_revisions(*((each, analyze(each)) for each in studies)).changes
    assert (change.subject, change.what, change.flagged) == ("Building: House", "Footprint on the map", False)
    assert change.after == "2,231 sq ft with 4 corners, centered at latitude 33.000150, longitude -111.999900"
