import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import LineString

from hydraulics.formats.terrain import open_terrain
from hydraulics.sections.geometry import Section
from hydraulics.terrain.banks import banks_in, bed_of
from hydraulics.terrain.sampling import ground_along, to_feet
from hydraulics.terrain.thinning import thinned


def greatest_change(x, z, kept, banks, n_left=0.04, n_right=0.04):
    """At levels of its own, which the thinning has not seen."""
    left, right = banks or (x[0], x[-1])
    levels = np.linspace(z[(left <= x) & (x <= right)].min() + 0.50013, z.max() + 2, 301)
    roughness = [(x[0], n_left), (left, 0.04), (right, n_right)]
    return max(
        np.abs(np.divide(*(each.wetted(levels).conveyance for each in pair)) - 1).max()
        for split in (False, True)
        for pair in [[Section(np.c_[x, z][points].tolist(), roughness, banks, split) for points in (kept, ...)]]
    )


@settings(max_examples=15)
@given(st.integers(0, 10**6), st.floats(0, 0.5), st.floats(0, 0.03), st.floats(0.02, 0.2), st.floats(0.02, 0.2))
def test_rough_ground_keeps_its_conveyance_and_its_banks(seed, noise_ft, side_slope, n_left, n_right):
    random, x = np.random.default_rng(seed), np.arange(0.0, 601, 2)
    z = np.interp(x, [270, 290, 310, 330], [4, 0, 0, 4]) + side_slope * np.maximum(np.abs(x - 300) - 30, 0)
    z = (100 + z + noise_ft * (random.normal(size=len(x)) + 0.3 * random.normal(size=len(x)).cumsum())).round(2)
    kept = thinned(x, z, (270, 330), keeping=[44])
    assert {0, 44, 270, 330, 600} <= set(x[kept])
    assert greatest_change(x, z, kept, (270, 330), n_left, n_right) <= 0.005
    assert np.abs(np.interp(x, x[kept], z[kept]) - z).max() < 0.6


def test_a_trapezoid_comes_down_to_its_corners():
    x = np.arange(0.0, 101)
    kept = thinned(x, np.interp(x, [0, 20, 30, 50, 60, 100], [105, 105, 100, 100, 105, 105]), (20, 60))
    assert x[kept].tolist() == [0, 1, 20, 30, 50, 60, 99, 100]


@pytest.mark.parametrize("tile", ["CA_LosAngeles_B23_clip_200m", "USGS_OPR_AZ_2021LowerColoradoTB_C23_LCR_000002"])
def test_real_lidar_keeps_its_conveyance_in_what_hec_ras_takes(reference, tile):
    random, count = np.random.default_rng(1), 0
    with open_terrain(reference / "terrain" / "lidar" / f"{tile}.tif", height_unit=None) as terrain:
        while count < 4:
            line = to_feet(terrain, LineString(random.uniform(*np.reshape(terrain.grid.bounds, (2, 2)), (2, 2))))
            x, z = ground_along(terrain, line)
            if line.length > 400 and np.isfinite(z := z.round(2)).all():
                banks, count = banks_in(x, z, bed_of(x, z)), count + 1
                kept = thinned(x, z, banks)
                assert greatest_change(x, z, kept, banks) <= 0.005
                assert len(kept) <= min(500, 0.8 * len(x))
