"""Two houses with the same study: one on a parcel that the map puts in the floodway, and one in the fringe."""

import json
import subprocess

import pypdf
from playwright.sync_api import expect

from tests.browser.steps import account, fill, press
from tests.cases import at, documented, permit, with_paperwork
from tests.maps import ZONES, as_geojson, box

PARCELS = [({"APN": "7"}, box(-50, -50, 50, 50)), ({"APN": "8"}, box(130, -50, 210, 50))]


def upload(page, label, name, data):
    page.get_by_label(label).set_input_files({"name": name, "mimeType": "", "buffer": data})


def apply_for(page, title, parcel):
    study = documented(permit("arizona", lowest_floor_ft=101, equipment_ft=101)) | {"title": title}
    study = with_paperwork(at(study, parcel=parcel, zone="AE", mapped_floodway="outside"), certified_by="surveyor")
    page.goto("/applications/")
    press(page, "Import a study file")
    fill(page, {"Community": "River County"})
    upload(page, "Study file", "study.json", json.dumps(study).encode())
    press(page, "Read the file")
    press(page, "Import the study")
    expect(page.locator(".verdict")).to_contain_text("Meets every criterion")
    press(page, "Continue to sign")
    fill(page, {"Professional license": "Arizona surveyor 1"})
    page.get_by_text("I prepared this study").click()
    press(page, "Attest and submit")


def test_the_map_stops_a_house_in_the_floodway_and_a_sound_one_gets_its_permit(
    new_server, new_page, look, floodreview, tmp_path
):
    official = new_page(new_server)
    fill(official, account("Administrator") | {"Community name": "River County", "Rule set": "arizona"})
    press(official, "Finish setting up")
    page = new_page(new_server)
    press(page, "Register")
    fill(page, account("Surveyor"))
    press(page, "Create my account")
    apply_for(page, "House by the channel", "7")
    apply_for(page, "House in the fringe", "8")

    press(official, "Parcels")
    press(official, "Import a map")
    upload(official, "Map file", "zones.json", as_geojson(ZONES))
    fill(official, {"The file holds": "zones"})
    press(official, "Import")
    upload(official, "Map file", "parcels.json", as_geojson(PARCELS))
    fill(official, {"The file holds": "parcels"})
    official.get_by_role("button", name="Import", exact=True).click()
    expect(official.get_by_text("This replaces the outline")).to_be_visible()  # of the parcels that the studies named
    official.locator("main form button").click()
    expect(official.get_by_text("Parcels imported: 2.")).to_be_visible()

    press(official, "Review queue")
    assert official.locator(".outcome").all_inner_texts() == ["Fails", "Meets"]
    press(official, "House by the channel")
    expect(official.locator(".verdict")).to_contain_text("Does not comply")
    expect(official.locator("[data-finding=mapped-floodway]")).to_contain_text("the whole parcel inside it")
    official.get_by_text("What changed", exact=True).click()
    look(official, "floodway-review")
    press(official, "Approve")
    fill(official, {"Reasons": "The owner says that it has never flooded."})
    press(official, "Approve")
    expect(official.get_by_text("Reasons cannot answer")).to_be_visible()
    expect(official.get_by_label("Reasons", exact=True)).to_have_value("The owner says that it has never flooded.")
    look(official, "floodway-refused")

    press(official, "Review queue")
    press(official, "House in the fringe")
    look(official, "sound-review")
    press(official, "Approve")
    press(official, "Approve")
    expect(official.locator(".verdict")).to_contain_text("Approved, and in force")
    with official.expect_download() as download:
        official.get_by_role("link", name="Determination (PDF)").click()
    download.value.save_as(pdf := tmp_path / "permit.pdf")
    read = pypdf.PdfReader(pdf)
    assert "Permit FP-" in read.pages[0].extract_text()
    assert json.loads(read.attachments["facts.json"][0])["zones"] == [{"zone": "AE", "floodway": False, "share": 1}]
    assert subprocess.run([floodreview, "verify", pdf], capture_output=True).returncode == 0
