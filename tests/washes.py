"""A wash that runs south, and a study whose sections are true to it. Stations run from east to west.

The channel is 60 ft wide and 4 ft deep, between a left bench 270 ft wide and a right bench 170 ft wide.
"""

import numpy as np
import shapely

from hydraulics.maps import earth
from tests.cases import documented
from tests.grounds import Formula

EAST, SOUTH, SLOPE = 500_600, 700_000, 0.002
SHAPE = [(0, 14), (50, 4), (320, 4), (335, 0), (365, 0), (380, 4), (550, 4), (600, 14)]
BOUNDS = (EAST - 900, SOUTH - 1_500, EAST + 300, SOUTH + 3_000)
STATIONS = np.arange(0, 601, 5.0)


def ground_ft(x, y):
    return 100 + SLOPE * (y - SOUTH) + np.interp(EAST - x, *np.transpose(SHAPE))


def wash(more=lambda station, north: 0, **options):
    """With `more` added to it."""
    return Formula(lambda x, y: ground_ft(x, y) + more(EAST - x, y - SOUTH), BOUNDS, **options)


def on_earth(left, right, south, north):
    return earth.to_earth(earth.system("EPSG:2223"))(
        shapely.box(EAST - right, SOUTH + south, EAST - left, SOUTH + north)
    )


def footprint(left=100, right=140, south=560, north=600):
    return [list(corner) for corner in on_earth(left, right, south, north).exterior.coords[:-1]]


def section(index, change=lambda station, index: 0, terrain=ground_ft):
    north = 300 * index
    points = [(x, float(terrain(EAST - x, SOUTH + north) + change(x, index))) for x in STATIONS.tolist()]
    placed = {
        "name": str(index),
        "length_channel_ft": 300,
        "cut_line": [(x, SOUTH + north) for x in (EAST, EAST - 600)],
    }
    return placed | {"points": points, "left_bank_ft": 320, "right_bank_ft": 380, "n_channel": 0.035}


def study(change=lambda station, index: 0, *, terrain=ground_ft, site=None, **house):
    """Five sections, named 0 upward, with `change` added to their ground. A house on piers stands at section 2."""
    placed = {"section": "2", "left_ft": 100, "right_ft": 140, "length_ft": 40, "footprint": footprint()}
    return documented(
        {
            "format": 1,
            "title": "Wash",
            "rules": "nfip",
            "site": {"zone": "A", "datum": "NAVD88", "coordinate_system": "EPSG:2223", "parcel": "1"} | (site or {}),
            "discharge": {"method": "stated", "q_cfs": 4_000, "source": "By hand"},
            "flood": {"method": "step-backwater", "start": "normal", "slope": SLOPE},
            "sections": [section(index, change, terrain) for index in reversed(range(5))],
            "buildings": [
                {"name": "House", "use": "residential", "lowest_floor_ft": 120, "on_piers": True} | placed | house
            ],
        }
    )
