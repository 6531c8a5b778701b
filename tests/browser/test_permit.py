"""The whole job, on a new server: from a survey to a signed determination that verifies."""

import csv
import json
import os
import re
import subprocess
from types import SimpleNamespace

import pypdf
import pytest
from playwright.sync_api import expect

from tests.browser.checklist import answer_checklist
from tests.browser.steps import account, fill, press
from tests.processes import ROOT


def wacissa(request):
    folder = request.getfixturevalue("reference") / "wacissa-survey"
    with (folder / "expected.csv").open() as file:
        expected = {row["section"]: float(row["wse_ft"]) for row in csv.DictReader(file)}
    start = {"Start at the downstream section from": "known", "Starting water surface (ft)": 13}
    return SimpleNamespace(folder=folder, q_cfs=670, start=start, expected=expected, house=("22055.03", 560, 600))


def tutorial():
    start = {"Start at the downstream section from": "normal", "Starting slope (ft/ft)": 0.0029}
    start["Split the overbanks' conveyance"] = "points"
    expected = {"940": 508.546, "450": 503.956, "0": 501.027}
    return SimpleNamespace(
        folder=ROOT / "static" / "examples", q_cfs=3000, start=start, expected=expected, house=("450", 160, 200)
    )


def test_one_permit_end_to_end(request, new_server, new_page, look, floodreview, tmp_path):
    stream = wacissa(request) if os.environ.get("FLOODREVIEW_REFERENCE") else tutorial()
    address = new_server

    official = new_page(address)
    look(official, "setup")
    fill(official, account("Administrator") | {"Community name": "River County", "Rule set": "nfip"})
    press(official, "Finish setting up")
    look(official, "community")

    page = new_page(address)
    look(page, "home")
    press(page, "Register")
    fill(page, account("Consultant"))
    press(page, "Create my account")
    press(page, "New application")
    fill(page, {"Project title": "River house", "Parcel number": "12-345"})
    press(page, "Start")
    fill(page, {"Flood zone": "A", "Vertical datum": "NAVD88", "FEMA floodway": "none"})
    look(page, "site")
    press(page, "Save and continue")
    page.get_by_text("Step-backwater (Level 3)").click()
    fill(page, stream.start)
    look(page, "flood")
    press(page, "Save and continue")
    page.get_by_text("Stated discharge").click()
    fill(page, {"100-year discharge (cfs)": stream.q_cfs, "Source": "The reference run"})
    press(page, "Save and continue")

    press(page, "Import a whole reach")
    page.get_by_label("CSV file of ground points").set_input_files(stream.folder / "points.csv")
    expect(page.get_by_label("Ground points", exact=True)).to_have_value(re.compile("^section,"))
    page.get_by_label("CSV file of banks").set_input_files(stream.folder / "sections.csv")
    expect(page.get_by_text(f"{len(stream.expected)} sections read")).to_be_visible()
    look(page, "import")
    press(page, "Import the sections")
    look(page, "sections")
    press(page, "Continue")
    press(page, "Continue")  # past the crossings

    section, left_ft, right_ft = stream.house
    bfe_ft = round(stream.expected[section], 2)
    press(page, "Add a building")
    fill(page, {"Name": "House", "Use": "residential", "Lowest floor elevation (ft)": round(bfe_ft - 0.5, 2)})
    fill(
        page, {"Left edge: station on that section (ft)": left_ft, "Right edge: station on that section (ft)": right_ft}
    )
    fill(page, {"Nearest cross section": section})
    expect(page.get_by_alt_text("Plot of the section")).to_be_visible()
    look(page, "building")
    press(page, "Save the building")
    press(page, "Check and submit")
    expect(page.locator(".verdict")).to_contain_text("Does not comply")
    expect(page.locator("[data-finding=lowest-floor]")).to_contain_text("0.50 ft below")

    press(page, "Change the buildings or fill")
    look(page, "works")
    press(page, "Edit House")
    fill(page, {"Lowest floor elevation (ft)": round(bfe_ft + 1, 2)})
    press(page, "Save the building")
    press(page, "Continue")
    answer_checklist(page, bfe_ft)
    expect(page.locator(".verdict")).to_contain_text("Meets every criterion")
    press(page, "Continue to sign")
    page.get_by_text("I prepared this study").click()
    look(page, "attest")
    press(page, "Attest and submit")

    press(official, "Review queue")
    press(official, "River house")
    shown = [row.split("\t") for row in official.locator(".water-surfaces tbody tr").all_inner_texts()]
    assert {row[0]: float(row[2]) for row in shown} == pytest.approx(stream.expected, abs=0.01)
    official.get_by_label("Cross section", exact=True).select_option(index=0)
    expect(official.get_by_alt_text(f"Cross section {shown[0][0]},")).to_be_visible()
    press(official, "Approve")
    fill(official, {"Conditions": "Submit an as-built elevation certificate.", "Reasons": "A sealed copy is on file."})
    press(official, "Approve")
    with official.expect_download() as download:
        official.get_by_role("link", name="Determination (PDF)").click()
    genuine, changed = tmp_path / "determination.pdf", tmp_path / "changed.pdf"
    download.value.save_as(genuine)
    content = bytearray(genuine.read_bytes())
    content[len(content) // 3] ^= 1
    changed.write_bytes(content)

    stranger = new_page(address)
    stranger.goto(re.search(r"http://\S+/verify/\w+/", pypdf.PdfReader(genuine).pages[0].extract_text())[0])
    expect(stranger.get_by_text("Approved, and in force")).to_be_visible()
    for copy, words, status in ((changed, "This copy is not genuine", 1), (genuine, "This copy is genuine", 0)):
        stranger.get_by_label("Your copy of the PDF").set_input_files(copy)
        press(stranger, "Check this copy")
        expect(stranger.get_by_text(words)).to_be_visible()
        command = subprocess.run([floodreview, "verify", copy, "--json"], capture_output=True)
        assert (command.returncode, json.loads(command.stdout)["intact"]) == (status, not status)
    look(stranger, "verify")
