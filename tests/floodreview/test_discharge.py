"""Every discharge method, reached from a calculator, a command, a study's step and its review."""

import html
import json
import re

import pytest
from click.testing import CliRunner
from django.urls import reverse

from floodreview.cli import main
from floodreview.commands.discharge import discharge
from floodreview.ui.templatetags.figures import whole
from hydraulics.hydrology.methods import WAYS
from tests.downloads import ATLAS_14, STREAMSTATS
from tests.examples import level_3

STUDY = level_3(site={"zone": "A", "datum": "NAVD88", "parcel": "1"})
PEAKS = "\n".join(f"{1990 + i},{q}" for i, q in enumerate([820, 1500, 430, 2900, 660, 1210, 980, 5100, 740, 1830, 560]))
# What a user types. Each is outside its method's range, to follow the warning through.
TYPED = {
    "gage": {"peaks": PEAKS},
    "area-fit": {"area_sqmi": "9", "points": "1,100\n2,170\n4,300", "source": "Table 4"},
    "az-1994": {"region": "13", "area_sqmi": "777 km2"},
    "az-envelope": {"area_sqmi": "0.8", "reading_cfs": "3090"},
    "az-2014": {"region": "1", "area_sqmi": "1"},
    "navajo-2006": {"region": "high", "area_sqmi": "1"},
    "id-2016": {"region": "3", "area_sqmi": "1"},
    "id-channel": {"region": "width", "bankfull_width_ft": "20", "watershed": "urban"},
    "id-1981": {"region": "2", "area_sqmi": "0.4", "precipitation_in": "14", "mean_elevation_ft": "3990", "skew": "0"},
    "id-1973": {"region": "1", "area_sqmi": "0.4", "forest_pct": "50"},
    "id-snowmelt": {"area_sqmi": "6", "exposure": "N", "cover_pct": "9", "snowmelt_cfs": "8", "thunderstorm_cfs": "9"},
    "rational": {"area_acres": "300", "runoff_coefficient": "0.5", "intensity_in_hr": "2"},
    "tr-55": {"area_sqmi": "4", "rainfall_in": "6", "curve_number": "75", "flow_path": "paved,3000,0.01"},
    "hydrograph": {"rainfall_in": "4", "subareas": "A,1,80,11", "pond": "100,5,0\n110,9,900"},
}


def text(response):
    return html.unescape(response.content.decode())


def step(client, application, key, typed, **compare):
    data = {"method": key} | {f"{key}-{name}": value for name, value in typed.items()}
    data |= {f"compare-{name}": value for name, value in compare.items()}
    return client.post(reverse("step-discharge", args=[application.pk]), data)


@pytest.mark.parametrize("key", [key for key in WAYS if key != "stated"])
def test_a_method_is_the_same_everywhere(key, browse, people, draft, tmp_path):
    arguments, flags = (
        ["discharge", key, "--json"],
        {each.name: each.opts[0] for each in discharge.commands[key].params},
    )
    for name, value in TYPED[key].items():
        (tmp_path / name).write_text(value)
        arguments += [flags[name], str(tmp_path / name) if "," in value else value]
    printed = json.loads(CliRunner().invoke(main, arguments).stdout)
    shown = whole(max(printed["q_cfs"].values())), printed["warnings"][0]["message"], 'class="chart"'

    client, application = browse(people.applicant), draft(STUDY)
    calculator = text(client.post(reverse(f"calculator-{key}"), TYPED[key]))
    assert all(each in calculator for each in shown)
    response = step(client, application, key, TYPED[key])
    if "100" not in printed["q_cfs"]:
        assert f'value="{key}"' not in text(response)
        return
    assert response.status_code == 302
    review = text(client.get(reverse("step-check", args=[application.pk]), follow=True))
    assert all(each in review for each in (*shown, *(table["caption"] for table in printed["tables"])))


def test_the_step_keeps_a_comparison_and_shows_its_faults(browse, people, draft):
    client, application, typed = browse(people.applicant), draft(STUDY), {"q_cfs": "900", "source": "A model"}
    assert "To compare with az-2014" in text(step(client, application, "stated", typed, az_2014_region="5"))
    step(client, application, "stated", typed, az_2014_region="5", area_sqmi="17", effective_cfs="1000", peaks=PEAKS)
    assert "<details open>" in text(client.get(reverse("step-discharge", args=[application.pk])))
    review = text(client.get(reverse("step-check", args=[application.pk]), follow=True))
    assert "10.0% below FEMA's effective discharge" in review
    assert "more than one standard error below" in review


def test_a_fault_found_by_computing_is_shown_at_its_field(browse, people):
    typed = TYPED["hydrograph"] | {"pond": "100,1,0\n101,1,1"}
    page = text(browse(people.applicant).post(reverse("calculator-hydrograph"), typed))
    assert 'id="id_pond_error">The flood rises above the last row' in page


def test_the_frequency_command(tmp_path):
    path = tmp_path / "peaks.csv"
    path.write_text(f"water_year,q_cfs\n{PEAKS}")
    done = CliRunner().invoke(
        main, ["frequency", str(path), "--regional-skew", "-0.09", "--skew-mse", "0.08", "--json"]
    )
    assert json.loads(done.stdout)["method"]["citation"] == "Bulletin 17C"
    assert "confidence limits" in CliRunner().invoke(main, ["frequency", str(path)]).stdout
    path.write_text(f"water_year,q_cfs\n{PEAKS}\n2020,-4")
    refused = CliRunner().invoke(main, ["frequency", str(path)])
    assert refused.exit_code == 2
    assert f"{path}: Row 13: -4 is outside" in refused.stderr


def test_the_compare_command():
    done = CliRunner().invoke(main, "discharge compare --submitted 3000 --az-1994-region 13 --area 17 --json")
    assert [finding["outcome"] for finding in json.loads(done.stdout)["findings"]] == ["fails"]


def press_offer(client, address, words, typed):
    """Read the file, then press the button of the offer that has these words."""
    page = text(client.post(address, typed | {"source-offer": ""}))
    (offer,) = [each for each in re.findall(r'name="source-offer" value="([^"]+)"', page) if words in each]
    return client.post(address, typed | {"source-offer": offer})


def test_a_download_fills_the_step_and_saves_nothing(browse, people, draft):
    client, application = browse(people.applicant), draft(STUDY)
    address, before = reverse("step-discharge", args=[application.pk]), application.discharge
    typed = {"source-text": STREAMSTATS, "tr-55-curve_number": "77"}
    chooser = press_offer(client, address, "State 1,400 cfs", typed).context["chooser"]
    assert chooser.value().q_cfs == 1400 and "Area-Averaged" in chooser.value().source
    page = press_offer(client, address, "every method", typed)
    forms = {option.key: form for option, form in page.context["chooser"].panels}
    assert [forms["tr-55"][name].value() for name in ("area_sqmi", "curve_number")] == ["12.5", "77"]
    application.refresh_from_db()
    assert application.discharge == before

    refused = text(client.post(address, typed | {"source-text": ATLAS_14.replace("6.00", "<b>"), "source-offer": ""}))
    assert "Row 11: “<b>” is not a number" in refused and 'value="77"' in refused


def test_a_download_fills_a_calculator(browse, people):
    typed = {"source-text": ATLAS_14, "area_acres": "100", "runoff_coefficient": "0.5", "tc_hr": "1"}
    page = press_offer(browse(people.applicant), reverse("calculator-rational"), "with the estimate", typed)
    assert page.context["estimate"].q_cfs == {100: pytest.approx(0.5 * 2 * 100)}
