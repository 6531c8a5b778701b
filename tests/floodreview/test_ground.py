"""The check of the ground on the server and at the command line."""

import base64
import json
import re

import pytest
from click.testing import CliRunner
from django.urls import reverse

from floodreview.cli import main
from floodreview.reviews.current import assessment_of
from floodreview.studies.assessing import assess_draft, build_study
from floodreview.studies.facts import gather
from floodreview.terrain.models import StoredTerrain
from hydraulics import Facts, Study
from hydraulics.criteria.ground import check_ground
from hydraulics.formats import models
from hydraulics.formats.terrain import open_terrain
from hydraulics.study.condition import study_of
from hydraulics.study.readings import changed, with_reaches
from hydraulics.terrain.checking import terrain_facts
from tests import washes
from tests.terrains import geotiff, load_terrain

LOWERED = washes.study(lambda x, index: -2 * (x < 320), lowest_floor_ft=107.5) | {"rules": "arizona"}


def lidar(path, by_ft=0):
    placed = {"west": washes.EAST - 700, "north": washes.SOUTH + 1_400, "cell": 5, "shape": (320, 160)}
    return geotiff(path, lambda x, y: washes.ground_ft(x, y) + by_ft, **placed)


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def questions(findings):
    return [each.id for each in findings if each.id.startswith("ground") and each.outcome.is_open]


def drawn(page):
    return "".join(base64.b64decode(each).decode() for each in re.findall(r"svg\+xml;base64,([^\"]+)", page.text))


def test_the_check_page_shows_the_terrain_and_its_facts_alone_give_the_finding(people, county, draft, browse, tmp_path):
    load_terrain(county, people.administrator, lidar(tmp_path / "lidar.tif"))
    application = draft(LOWERED)
    assessment = assess_draft(application, study := build_study(application))
    page = browse(people.applicant).get(reverse("step-check", args=[application.pk]))
    assert "Overbanks lower than the terrain" in page.text and "5 of 5" in page.text
    assert "Community's terrain" in drawn(page).replace("&#x27;", "'")

    (tmp_path / "study.json").write_text(study.to_json())
    (tmp_path / "facts.json").write_text(assessment.facts.model_dump_json(exclude_none=True))
    again = json.loads(run("check", tmp_path / "study.json", "--facts", tmp_path / "facts.json", "--json").stdout)
    assert again["findings"] == assessment.model_dump(mode="json")["findings"]


def test_the_terrain_is_read_again_only_when_the_ground_changes(people, county, draft, tmp_path, monkeypatch):
    load_terrain(county, people.administrator, lidar(tmp_path / "lidar.tif"))
    study, opened, real = build_study(application := draft(LOWERED)), [], StoredTerrain.open
    monkeypatch.setattr(StoredTerrain, "open", lambda self: opened.append(self) or real(self))
    higher = changed(study, buildings=(changed(study.buildings[0], lowest_floor_ft=130),))
    assert (gather(application, study) == gather(application, higher), len(opened)) == (True, 1)
    assert len(gather(application, changed(study, sections=study.sections[1:])).terrain.lines) == 4


def test_new_terrain_reaches_an_application_under_review(people, county, draft, submit, blank_reports, tmp_path):
    load_terrain(county, people.administrator, lidar(tmp_path / "first.tif"))
    application = submit(draft(washes.study() | {"rules": "arizona"}))
    application.refresh_from_db()
    assert questions(assessment_of(application.submitted_revision).findings) == []
    load_terrain(county, people.administrator, lidar(tmp_path / "second.tif", 2))
    assert questions(assessment_of(application.submitted_revision).findings) == ["ground-datum-shift"]


def test_the_command_gives_each_sections_median_and_the_findings(tmp_path):
    (path := tmp_path / "study.json").write_text(Study.parse(washes.study(lambda x, index: -2)).to_json())
    given = "ground", path, lidar(tmp_path / "lidar.tif"), "--height-unit"
    found = json.loads(run(*given, "ft", "--json").stdout)
    assert [(each["station"], each["median_ft"]) for each in found["sections"]] == [
        (name, pytest.approx(-2, abs=0.02)) for name in "43210"
    ]
    assert [(each["id"], each["outcome"]) for each in found["findings"]] == [("ground-datum-shift", "needs-judgement")]
    assert run(*given, "ft", "--csv").stdout.startswith("reach,station,median_ft,")
    assert "A wrong unit" in run(*given, "m").stdout
    refused = run(*given, "ft", "--system", "nowhere")
    assert (refused.exit_code, "--system" in refused.stderr) == (2, True)


@pytest.mark.parametrize(
    ("model", "terrain", "unit", "count"),
    [
        ("hecras/models/usace-baxter", "terrain/baxter", "ft", 173),
        ("terrain/iowa/7242511.p01", "terrain/iowa/ground_recovered.tif", "m", 13),
    ],
)
def test_real_models_lie_on_their_terrain_and_planted_faults_are_named(reference, model, terrain, unit, count):
    sound = study_of(models.open_path(reference / model).plan())
    with open_terrain(reference / terrain, height_unit=unit) as opened:
        facts = Facts(terrain=terrain_facts(sound, opened, "Terrain"))

    def planted(height):
        def anew(section):
            return changed(section, points=tuple((x, height(x < section.left_bank_ft, z)) for x, z in section.points))

        study = with_reaches(sound, lambda reach: changed(reach, sections=tuple(map(anew, reach.sections))))
        return questions(check_ground(study, facts, is_bare=True))

    assert (len(facts.terrain.lines), planted(lambda is_left, z: z)) == (count, [])
    assert planted(lambda is_left, z: z - 2) == ["ground-datum-shift"]
    assert planted(lambda is_left, z: z - 2 * is_left) == ["ground-overbank-lowered"]
    assert planted(lambda is_left, z: z * 0.3048) == ["ground-unit"]
