from math import hypot, log10
from statistics import NormalDist

import numpy as np
import pytest

from hydraulics.core.errors import InputError
from hydraulics.study.analysis import analyze
from hydraulics.study.document import Study
from hydraulics.study.uncertainty import SEED, errors_drawn, uncertainty
from tests.examples import SMALLEST, example, flume, house, level_2, level_3, manning_cfs


def band(data, **options):
    study = Study.parse(data)
    return uncertainty(study, analyze(study), **options)


@pytest.mark.parametrize("level", [level_2, level_3])
def test_a_wide_channel_gives_burkhams_equations(level):
    """Depth goes as (n Q)^0.6, so its logarithm is normal, with 0.6 times the two errors combined."""
    data = level(buildings=[house(lowest_floor_ft=106, on_piers=True)])
    data["sections"] = [flume(index, 100 + 0.2 * (index - 1), width=5000) for index in (2, 1, 0)]
    data["discharge"]["q_cfs"] = manning_cfs(5000 * 4, 5008)
    depth = NormalDist(log10(4), 0.6 * hypot(0.182, 0.081))
    (found,) = band(data).buildings
    assert (found.low_ft, found.high_ft) == pytest.approx(
        [100 + 10 ** depth.inv_cdf(p) for p in (0.05, 0.95)], abs=0.08
    )
    assert found.chance == pytest.approx(1 - depth.cdf(log10(6)), abs=0.012)


def test_reading_between_profiles_agrees_with_computing_every_draw():
    data, draws, floods = level_3(), 40, []
    for discharge, roughness in errors_drawn(draws, SEED).T:
        drawn = level_3()
        drawn["discharge"]["q_cfs"] *= 10 ** (0.182 * discharge)
        for section in drawn["sections"]:
            section["n_channel"] *= 10 ** (0.081 * roughness)
        floods.append(analyze(Study.parse(drawn)).sections[0].existing.flood_wse_ft)
    top = band(data, draws=draws).sections[0]
    assert (top.low_ft, top.high_ft) == pytest.approx(np.percentile(floods, (5, 95)), abs=0.01)


def test_it_is_seeded():
    data = level_3(buildings=[house(lowest_floor_ft=107)])
    first, again, other = band(data), band(data), band(data, seed=2)
    assert first == again
    assert first.buildings[0].high_ft != other.buildings[0].high_ft
    assert first.buildings[0].high_ft == pytest.approx(other.buildings[0].high_ft, abs=0.1)


def test_a_method_brings_its_own_error_and_a_stated_discharge_says_that_one_is_assumed():
    regression = {"method": "az-1994", "region": "12", "area_sqmi": 110, "mean_elevation_ft": 5900}
    data = level_2() | {"discharge": regression}
    assert band(data).discharge_error_log == Study.parse(data).discharge.estimate().error_log[100]
    assert band(level_2()).discharge_error_from.startswith("assumed")


def test_a_known_start_is_said_to_narrow_the_band():
    data = level_3() | {"flood": {"method": "step-backwater", "start": "known", "start_wse_ft": 108}}
    found = band(data)
    assert found.sections[-1].high_ft == pytest.approx(108) and "too narrow" in found.notes[0]


def test_the_chance_is_never_printed_as_none_and_a_published_flood_has_no_band():
    assert band(level_3(buildings=[house(lowest_floor_ft=125)])).buildings[0].chance_in_words == "Under 1%"
    assert all(each.low_ft < each.bfe_ft < each.high_ft for each in band(example("floodway")).buildings)
    with pytest.raises(InputError, match="no cross sections"):
        band(SMALLEST)


def test_a_roads_headwater_gets_no_band_from_normal_depth():
    road = {"method": "weir", "name": "Road", "section": "1", "distance_ft": 10, "width_ft": 20}
    data = level_2(structures=[road | {"deck": [(0, 108, None), (420, 108, None)]}])
    data["flood"]["method"] = "culvert-headwater"
    with pytest.raises(InputError, match="headwater is not drawn"):
        band(data)


def test_an_unknown_error_is_burkhams_43_percent():
    study = Study.parse(level_2())
    found = uncertainty(study, analyze(study), draws=100)
    assert (round(found.discharge_error_pct), found.with_work) == (43, False)
