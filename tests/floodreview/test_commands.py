import csv
import json
import re
import subprocess
import sys

import pypdf
import pytest
from click.testing import CliRunner
from pytest import approx

from floodreview.cli import main
from floodreview.demo import EXAMPLES
from tests import surveys
from tests.cases import at
from tests.examples import H1, SMALLEST, benches, benches_cfs, house, level_3


def run(*arguments):
    return CliRunner().invoke(main, " ".join(map(str, arguments)), catch_exceptions=False)


def printed(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


@pytest.fixture
def table(tmp_path):
    def write(points):
        (tmp_path / "xs.csv").write_text("station,elevation\n" + "".join(f"{x},{z}\n" for x, z in points))
        return tmp_path / "xs.csv"

    return write


def test_check_passes_the_smallest_study_and_fails_a_low_floor(tmp_path):
    (tmp_path / "study.json").write_text(json.dumps(SMALLEST))
    assert run("check", tmp_path / "study.json").exit_code == 0
    outcomes = {finding["id"]: finding["outcome"] for finding in printed("check", tmp_path / "study.json")["findings"]}
    assert outcomes["lowest-floor"] == "meets"
    failing = run("check", EXAMPLES / "level-1-failing.json")
    assert (failing.exit_code, "0.38 ft below" in failing.stdout) == (1, True)


def test_section_says_which_shots_it_left_out_and_takes_the_users_word(table, tmp_path):
    flow = "--discharge 500 --slope 0.003 --n 0.04"
    (path := tmp_path / "survey.xml").write_text(surveys.landxml(surveys.with_shot("WS")))
    assert "“WS” is not ground" in run("section", path, flow).stderr
    assert printed("section", path, flow) == printed("section", table(surveys.GROUND), flow)
    with_it = table(sorted([*surveys.GROUND, (30, 104)]))
    assert printed("section", path, flow, "--ground WS") == printed("section", with_it, flow)
    path.write_text(surveys.landxml(surveys.with_shot("QZ")))
    assert [run("section", path, flow, answer).exit_code for answer in ("", "--not-ground QZ")] == [2, 0]


def test_section_on_proposed_ground(tmp_path):
    path, flow = tmp_path / "both.csv", "--discharge 500 --slope 0.003 --n 0.04"
    path.write_text(surveys.table([(x, z, z + 1) for x, z in surveys.GROUND], "Sta,Existing,Proposed"))
    existing, proposed = (printed("section", path, flow, option)["normal_wse_ft"] for option in ("", "--proposed"))
    assert proposed - existing == approx(1, abs=0.001)


def test_section(table):
    assert printed("section", table(H1), "--discharge 375 --slope 0.005 --n 0.03")["normal_wse_ft"] == approx(
        102.5, abs=0.005
    )
    centered = table([(x - 210, z) for x, z in benches()["points"]])
    found = printed(
        "section", centered, "--discharge", benches_cfs(2), "--slope 0.002 --n .03,.03,.03 --banks -10,10 --floodway 1"
    )
    assert (found["normal_wse_ft"], found["floodway"]["wse_ft"]) == approx((6, 7), abs=1e-3)
    assert found["floodway"]["left_ft"] == approx(-found["floodway"]["right_ft"])
    assert found.keys() >= {"critical_wse_ft", "eg_ft", "regime", "warnings"}
    assert "3.29" in run("section --trapezoid 10,3,2 --discharge 300 --slope 0.005 --n 0.035").stdout


def test_profile():
    rows = list(csv.DictReader(run("profile", EXAMPLES / "backwater.json", "--csv").stdout.splitlines()))
    assert list(rows[0])[:7] == ["river", "reach", "station", "profile", "q_cfs", "wse_ft", "eg_ft"]
    assert {row["station"]: float(row["wse_ft"]) for row in rows} == approx(
        {"940": 508.546, "450": 503.956, "0": 501.027}, abs=0.002
    )


def test_discharge(tmp_path):
    assert printed("discharge az-1994 --region 12 --area 110 --mean-elevation 5900")["q_cfs"]["100"] == approx(
        20_410, abs=1
    )
    assert printed("discharge az-1994 --region 10 --area 57 --other-regions 13:21")["q_cfs"]["100"] == approx(
        12_688, abs=1
    )
    (tmp_path / "curve.csv").write_text("1,4000\n100,100000")
    assert printed("discharge az-envelope --area 10 --curve", tmp_path / "curve.csv")["q_cfs"]["100"] == approx(20_000)


@pytest.mark.parametrize(
    ("points", "options", "words"),
    [
        ([(0, 9), (8, 0), (5, 9)], "", "xs.csv: Row 4: Stations are out of order"),
        ([(0, 9), (5, "x"), (9, 9)], "", "xs.csv: Row 3, elevation_ft"),
        (H1, "--banks 10,900", "--banks: The bank at 900 is outside"),
        (H1, "--banks 10", "--banks"),
        (H1, "--slope 0", "--slope: 0 is outside"),
        (H1, "--n 35", "--n: 35 is outside"),
        (H1, "--discharge nan", "--discharge: “nan” is not a number"),
    ],
)
def test_bad_input_exits_2_and_names_the_place(table, points, options, words):
    result = run("section", table(points), "--discharge 375 --slope 0.005 --n 0.03", options)
    assert (result.exit_code, words in result.stderr) == (2, True), result.stderr


def test_computing_starts_no_django_and_a_pdf_needs_no_data_folder(tmp_path):
    script = (
        "import sys; from floodreview.cli import main; main(sys.argv[1:], standalone_mode=False); print(*sys.modules)"
    )
    command = [sys.executable, "-c", script, "check", EXAMPLES / "backwater.json"]
    options = {"capture_output": True, "text": True, "check": True, "env": {"FLOODREVIEW_HOME": str(tmp_path / "home")}}
    assert not {"django", "matplotlib", "weasyprint"} & set(subprocess.run(command, **options).stdout.split())
    subprocess.run([*command, "--pdf", tmp_path / "out.pdf"], **options)
    assert [path.name for path in tmp_path.iterdir()] == ["out.pdf"]
    unsigned = run("verify", tmp_path / "out.pdf")
    assert (unsigned.exit_code, "not signed" in unsigned.stdout) == (1, True)


def test_an_option_that_cannot_apply_is_refused_not_ignored(tmp_path):
    study, deck = EXAMPLES / "backwater.json", tmp_path / "creek.dat"
    run("export", study, deck)
    for words, arguments in {
        "--proposed is for a study": ("profile", deck, "--proposed"),
        "plan p02 cannot be chosen": ("profile", study, "--plan p02"),
        "Leave out --plans": ("compare", study, study, "--plans p01 p02"),
    }.items():
        result = run(*arguments)
        assert (result.exit_code, words in result.stderr) == (2, True)


def test_a_deck_says_that_it_lacks_the_work(tmp_path):
    (tmp_path / "lot.json").write_text(json.dumps(level_3(buildings=[house(right_ft=150)])))
    assert "existing plan alone" in run("export", tmp_path / "lot.json", tmp_path / "lot.dat").stderr


@pytest.fixture
def check_with(tmp_path):
    def check(facts, *options):
        (tmp_path / "study.json").write_text(json.dumps(at(SMALLEST, mapped_floodway="outside")))
        (tmp_path / "facts.json").write_text(facts if isinstance(facts, str) else json.dumps(facts))
        return run("check", tmp_path / "study.json", "--facts", tmp_path / "facts.json", *options)

    return check


FLOODWAY = {"zones": [{"zone": "AE", "floodway": True}]}


def test_check_takes_the_offices_facts_and_its_pdf_gives_them_back(check_with, tmp_path):
    assert check_with({}).exit_code == 0
    found = check_with(FLOODWAY, "--json --pdf", tmp_path / "a.pdf")
    assert (found.exit_code, json.loads(found.stdout)["in_floodway"]) == (1, True)
    [embedded] = pypdf.PdfReader(tmp_path / "a.pdf").attachments["facts.json"]
    assert check_with(embedded.decode(), "--json").stdout == found.stdout


@pytest.mark.parametrize(
    ("facts", "words"),
    [
        ('{"zones": [}', "Line 1, column 12"),
        ({"zones": [{"zone": "AE", "share": 50}]}, "share"),
        ({"zone": "AE"}, "zone"),
        ([], ""),
    ],
)
def test_check_refuses_bad_facts_and_names_their_file(check_with, facts, words):
    refused = check_with(facts)
    assert refused.exit_code == 2 and "facts.json: " in refused.stderr and words in refused.stderr


def test_checks_csv_keeps_its_first_columns_and_stays_flat(check_with):
    rows = list(
        csv.DictReader(
            check_with({"zones": [{"zone": "AE", "floodway": True, "share": 0.5}]}, "--csv").stdout.splitlines()
        )
    )
    assert ",".join(list(rows[0])[:11]) == "id,title,subject,outcome,reason,remedy,value,limit,unit,citation,advisory"
    assert {row["rests_on"] for row in rows} == {"", "mapped-floodway"}


def test_check_prints_questions_first_and_folds_the_notes():
    path = EXAMPLES / "normal-depth.json"
    note = next(each for each in printed("check", path)["findings"] if each["advisory"])
    folded, whole = run("check", path), run("check", path, "--notes")
    assert re.findall(r"(?m)^(Not met|Met|Notes) \(", folded.stdout) == ["Not met", "Met", "Notes"]
    assert (note["id"] in folded.stdout, note["reason"] in folded.stdout, folded.stderr) == (True, False, "")
    assert note["reason"] in whole.stdout
