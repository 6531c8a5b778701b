import numpy as np
import pytest

from hydraulics.plots.crossings import deck_outline
from hydraulics.plots.sections import study_section_svg
from hydraulics.sections.survey import Survey
from hydraulics.study.analysis import analyze
from hydraulics.study.document import Study
from tests.cases import culvert, road
from tests.examples import benches


def test_a_deck_is_drawn_with_walls_where_its_low_chord_begins_and_ends():
    deck = [(0, 112, None), (205, 112, 109), (215, 112, 109), (420, 112, None)]
    x, low, _ = deck_outline(Survey.parse(benches(100)).section(), deck)
    assert np.interp([100, 204.7, 205.1, 214.9, 215.3], x, low) == pytest.approx([104, 100, 109, 109, 100])


def test_each_structure_is_drawn_in_its_own_water():
    study = Study.parse(road(culvert(), floods=(500, 560, 700)))
    results = analyze(study)
    face, above = study_section_svg(study, results, 2), study_section_svg(study, results, 1)
    today, built = (
        f"base flood {flow.wse_ft:.2f} ft" for flow in (results.sections[2].existing, results.sections[2].proposed)
    )
    places = [face.index(words) for words in ("Today: no crossing", today, "With the work: Main Street", built)]
    assert places == sorted(places)
    assert "Water with the work" in above
