"""The audit, comparison, band and map, from the command line and on the pages."""

import json

import pytest
from click.testing import CliRunner
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from floodreview.cli import main
from floodreview.parcels.models import MapEdition, Parcel
from floodreview.reviews import services
from floodreview.studies import drafts
from hydraulics.study.document import Study
from tests.examples import SMALLEST, example, house, level_3
from tests.maps import PARCELS, ZONES, as_geojson, as_shapefile, located, zipped

pytestmark = pytest.mark.usefixtures("blank_reports")


@pytest.fixture
def run(tmp_path):
    def command(name, *arguments):
        words = []
        for index, each in enumerate(arguments):
            if isinstance(each, dict):
                (path := tmp_path / f"{index}.json").write_text(json.dumps(each))
            words.append(str(path if isinstance(each, dict) else each))
        return CliRunner().invoke(main, [name, *words], catch_exceptions=False)

    return command


def smoothed(data, n=0.015):
    return data | {"sections": [section | {"n_channel": n} for section in data["sections"]]}


def test_the_audit_command_gives_each_fault_with_its_station(run):
    findings = json.loads(run("audit", smoothed(level_3()), "--json").stdout)["findings"]
    rough = [(each["station"], each["outcome"]) for each in findings if each["id"] == "channel-roughness"]
    assert rough == [(name, "needs-judgement") for name in "210"]
    assert "The channel's roughness is unusual" in run("audit", smoothed(level_3())).stdout
    refused = run("audit", SMALLEST)
    assert refused.exit_code == 2 and "0.json: The method “published” has no cross sections" in refused.stderr


def test_the_compare_command_takes_studies_and_models_alike(run, tmp_path):
    study = level_3(count=5, buildings=[house(left_ft=0, right_ft=150)])
    honest = json.loads(run("compare", study, study, "--json").stdout)
    assert honest["max_rise_ft"] > 0.1 and honest["station"] == "2"
    run("export", study, archive := tmp_path / "model.zip")
    as_models = json.loads(run("compare", archive, archive, "--plans", "p01", "p02", "--json").stdout)
    assert as_models["max_rise_ft"] == pytest.approx(honest["max_rise_ft"], abs=0.005)
    hidden = json.loads(run("compare", study, smoothed(study), "--json").stdout)
    assert hidden["max_rise_ft"] < 0 and hidden["fair_rise_ft"] == pytest.approx(honest["max_rise_ft"], abs=1e-4)
    assert "* 1: Manning's n" in run("compare", study, smoothed(study, 0.02)).stdout
    assert run("compare", study, study, "--csv").stdout.splitlines()[1].startswith("100-year,,2,")
    assert run("compare", study, study, "--limits", "1", "9").exit_code == 2


def test_the_compare_command_takes_two_revisions_each_with_its_work(run):
    first, second = (level_3(buildings=[house(lowest_floor_ft=floor_ft)]) for floor_ft in (110, 111))
    found = json.loads(run("compare", first, second, "--revisions", "--json").stdout)
    assert (found["max_rise_ft"], [each["after"] for each in found["changes"]]) == (0, ["111"])
    lowered = SMALLEST | {"flood": SMALLEST["flood"] | {"bfe_ft": 1020}}
    assert (
        "* Flood elevation: Base flood elevation (ft): 1023.07 -> 1020"
        in run("compare", SMALLEST, lowered, "--revisions").stdout
    )


def test_the_uncertainty_command(run):
    study = level_3(buildings=[house(lowest_floor_ft=106, on_piers=True)])
    (building,) = json.loads(run("uncertainty", study, "--json").stdout)["buildings"]
    assert building["chance"] == pytest.approx(0.5, abs=0.03)  # the floor is at the computed flood
    assert "reaches the floor" in run("uncertainty", study).stdout


@pytest.mark.parametrize("name", ["published", "normal-depth", "floodway"])
def test_every_page_opens_for_a_draft_and_a_revision(name, draft, submit, browse, people):
    application, pages = draft(example(name)), ("audit", "changes", "uncertainty", "map")
    client = browse(people.applicant)
    client.get(reverse("step-check", args=[application.pk]), follow=True)
    assert {client.get(reverse(f"step-{page}", args=[application.pk])).status_code for page in pages} == {200}
    submit(application)
    client, args = browse(people.reviewer), [application.pk, 1]
    assert {client.get(reverse(f"revision-{page}", args=args)).status_code for page in pages} == {200}
    assert client.get(reverse("revision-geojson", args=args)).status_code == (404 if name == "published" else 200)


def test_a_fault_links_to_its_section(draft, submit, browse, people):
    data = located()
    data["sections"][2]["n_channel"] = 0.015
    application, client = submit(draft(data)), browse(people.reviewer)
    link = reverse("revision", args=[application.pk, 1]) + "?section=2"
    page = client.get(reverse("revision-audit", args=[application.pk, 1])).text
    assert f'<a href="{link}#section-viewer">0</a>: n is 0.015' in page and 'class="outcome' not in page
    assert client.get(link).context["view"]["result"].name == "0"


def test_staff_compare_only_the_revisions_that_were_submitted(draft, submit, browse, people):
    application = submit(draft(located()))
    services.request_changes(
        application=application, actor=people.reviewer, given=services.ChangeRequest(revision=1, reasons="More")
    )
    for n, finish in ((0.011, lambda a: services.freeze(application=a, actor=people.applicant)), (0.02, submit)):
        drafts.load_study(application=application, actor=people.applicant, study=Study.parse(smoothed(located(), n)))
        finish(application)
    client, address = browse(people.reviewer), reverse("changes-since", args=[application.pk, 3])
    assert address in client.get(application.get_absolute_url()).text
    page = client.get(address).text
    assert "3 could lower the computed flood" in page
    assert "What changed since revision 1" in page and page.count('data-change="flagged"') == 3 and "0.011" not in page
    assert {client.get(address, {"revision": asked}).status_code for asked in ("2", "3", "x")} == {404}
    assert "0.011" in browse(people.applicant).get(address).text


@pytest.fixture
def load(browse, people, county):
    def upload(kind, name, data, who=people.administrator, agree=True):
        given = {"community": county.pk, "kind": kind, "files": SimpleUploadedFile(name, data)}
        page = (client := browse(who)).post(reverse("parcels-import-map"), given, follow=True)
        return client.post(page.request["PATH_INFO"], follow=True) if agree and "This replaces" in page.text else page

    return upload


def test_flood_zones_are_replaced_only_after_their_preview(load, county):
    load("zones", "a.geojson", as_geojson(ZONES))
    before = set(county.map_editions.all())
    assert "Flood zones read: 3." in load("zones", "a.geojson", as_geojson(ZONES), agree=False).text
    assert set(county.map_editions.all()) == before


def test_an_imported_map_suggests_the_zone_and_is_drawn_on_the_plan(load, draft, submit, browse, people):
    assert "Parcels imported: 2." in load("parcels", "a.zip", zipped(as_shapefile(PARCELS))).text
    assert "Flood zones imported: 3." in load("zones", "a.geojson", as_geojson(ZONES)).text
    application = draft(located())  # its parcel number has hyphens, which the county's file lacks
    page = browse(people.applicant).get(reverse("step-site", args=[application.pk])).text
    assert "in Zone AE, and partly in the floodway" in page and "50% is in Zone AE," in page and "Peña" not in page

    client = browse(people.reviewer)
    assert "50% is in Zone AE," in client.get(submit(application).get_absolute_url()).text
    features = json.loads(client.get(reverse("revision-geojson", args=[application.pk, 1])).getvalue())["features"]
    assert {"parcel", "zone", "section", "floodplain", "building"} <= {each["properties"]["kind"] for each in features}
    assert "in Zone AE" in client.get(application.parcel.get_absolute_url()).text


def test_importing_again_updates_parcels_and_replaces_zones_and_a_bad_file_changes_nothing(load, county):
    Parcel.objects.create(community=county, number="4", owner="As typed")
    for _ in range(2):
        load("parcels", "a.json", as_geojson(PARCELS))
        load("zones", "a.json", as_geojson(ZONES))
    refused = load("zones", "b.json", as_geojson(PARCELS))
    assert "b.json looks like parcels" in refused.text and '<option value="zones" selected>' in refused.text
    assert (Parcel.objects.exclude(outline=b"").count(), MapEdition.objects.count()) == (2, 2)
    assert Parcel.objects.get(number="4").owner == "As typed"


def test_only_a_communitys_own_administrator_imports_its_map(load, people):
    assert load("zones", "a.json", as_geojson(ZONES), people.reviewer).status_code == 403
    assert "Select a valid choice" in load("zones", "a.json", as_geojson(ZONES), people.outsider).text
    assert not MapEdition.objects.exists()
