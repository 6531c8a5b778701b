"""What each kind of work puts in the flood's way. The reach is `benches`, with 2 ft of water on ground at 104."""

import pytest

from hydraulics.changes.revisions import compare_revisions
from hydraulics.core.errors import DocumentError
from hydraulics.maps.site_plan import site_plan
from hydraulics.plots.sections import study_section_svg
from hydraulics.study.analysis import analyze, exposed
from hydraulics.study.document import Study
from hydraulics.study.layout import Layout
from hydraulics.study.plans import plans_to_export
from tests.examples import SMALLEST, benches_cfs, house, level_2, level_3, pad

WALL = {"name": "Wall", "kind": "wall", "section": "1", "left_ft": 0, "right_ft": 200}


def depth_on_bench(**lists):
    section = analyze(Study.parse(level_2(**lists))).sections[1]
    return (section.proposed or section.existing).wse_ft - 104


def test_a_wall_across_a_bench_leaves_the_flood_to_the_channel_and_the_other_bench():
    assert benches_cfs(depth_on_bench(other_works=[WALL]), left=0) == pytest.approx(benches_cfs(2), rel=0.02)


def test_a_low_wall_raises_the_ground_by_its_height_and_a_second_does_not_stand_on_it():
    walls = [WALL | {"height_ft": 1}, WALL | {"name": "Behind it", "height_ft": 0.5}]
    built = Layout(Study.parse(level_2(other_works=walls))).built(1, 130)
    assert {(0, 105), (200, 105)} <= set(built)
    assert 2 < depth_on_bench(other_works=walls) < depth_on_bench(other_works=[WALL])


@pytest.mark.parametrize(
    "lists",
    [
        {"other_works": [WALL | {"kind": "fence", "build": "open"}]},
        {"other_works": [WALL | {"kind": "pool", "build": "flush"}]},
        {"fills": [pad(before_first_map=True)]},
    ],
)
def test_what_is_open_flush_or_older_than_the_map_adds_no_rise(lists):
    assert depth_on_bench(**lists) == pytest.approx(2, abs=0.001)


def test_every_work_has_its_exposure_in_order():
    study = Study.parse(level_3(buildings=[house()], fills=[pad()], other_works=[WALL]))
    results = analyze(study)
    assert [each.name for each in results.exposures] == [each.name for each in study.works] == ["House", "Pad", "Wall"]
    assert exposed(study, results.model_copy(update={"other_works": ()})) == results


def test_an_exported_model_holds_a_wall_as_an_obstruction():
    study = Study.parse(level_3(other_works=[WALL]))
    _, proposed = plans_to_export(study, analyze(study), blocks=True)
    assert [row[:2] for row in proposed.reaches[0].sections[1].obstructions] == [(0, 200)]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"build": "open"}, r"other_works\[0\].build: That does not describe"),
        ({"height_ft": 110}, "height_ft: .* not an elevation"),
        ({"kind": "grading"}, "height_ft: Give the most"),
        ({"build": "flush", "height_ft": 1}, "height_ft: Leave this blank"),
        ({"name": "House"}, "used twice"),
        ({"right_ft": 500}, "Station 500 is outside section 1"),
    ],
)
def test_other_work_that_cannot_be_as_described_is_refused(given, words):
    with pytest.raises(DocumentError, match=words):
        Study.parse(level_2(buildings=[house()], other_works=[WALL | given]))


def test_a_study_with_no_other_work_does_not_mention_it():
    assert "other_works" not in Study.parse(SMALLEST).to_json()


def test_other_work_is_drawn_and_a_change_to_it_is_listed():
    low, high = (Study.parse(level_3(other_works=[WALL | {"length_ft": 1, "height_ft": ft}])) for ft in (1, None))
    revised = compare_revisions((low, analyze(low)), (high, results := analyze(high)))
    assert [(each.subject, each.before) for each in revised.changes] == [("Other work: Wall", "1")]
    assert "Wall" in study_section_svg(high, results, 1)
    assert site_plan(high, results).legend["fill"] == "Fill or other work"
