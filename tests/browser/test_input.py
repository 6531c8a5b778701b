"""Files as people bring them, and a script's first steps, in Chromium."""

import re

from playwright.sync_api import expect

from floodreview.demo import EXAMPLES
from tests.browser.steps import fill, press, sign_in
from tests.surveys import dxf, with_shot
from tests.workbooks import workbook


def upload(page, label, name, data):
    page.get_by_label(label).set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": data})


def test_files_are_previewed_and_a_token_opens_the_api(demo, new_page, look):
    page = new_page(demo.address)
    refused = []
    page.on("console", lambda message: "Content Security Policy" in message.text and refused.append(message.text))
    sign_in(page, "administrator")

    page.goto("/applications/upload/")
    fill(page, {"Community": "Example County, Arizona"})
    upload(page, "Study file", "study.json", (EXAMPLES / "floodway.json").read_bytes())
    press(page, "Read the file")
    look(page, "study-file")
    with page.expect_navigation():
        page.get_by_role("button", name="Import the study").click()

    press(page, "Cross sections")
    page.locator("tbody th a").first.click()
    shots = "Pt,Northing,Easting,Elev,Desc\n1,5000,2000,110,LB\n2,5039.4,2030.8,100,TOE\n3,5080,2060,111,RB\n4,0,0,9,BM"
    upload(page, "CSV file of ground points", "shots.csv", shots.encode("utf-16"))
    expect(page.get_by_text("Row 5 is left out")).to_be_visible()
    expect(page.get_by_text("At normal depth")).to_have_count(0)  # redrawn, and the old banks are off the new ground
    look(page, "point-file")

    upload(page, "CSV file of ground points", "survey.dxf", dxf(with_shot("QZ"), "labels"))
    expect(page.get_by_role("button", name="Take “QZ” as ground")).to_be_visible()
    look(page, "doubtful-shot")
    page.get_by_role("button", name="Leave out “QZ”").click()
    expect(page.get_by_text("7 rows read")).to_be_visible()
    look(page, "shot-left-out")
    page.get_by_role("button", name="Take “QZ” as ground").click()
    expect(page.get_by_text("8 rows read")).to_be_visible()

    press(page, "Cancel")
    press(page, "Import a whole reach")
    sheets = {
        f"XS-{number}": [("Lot 7",), ("Sta (m)", "Elev (m)"), (0, 33 - number), (9, 30 - number), (20, 33 - number)]
        for number in (1, 2, 3)
    }
    upload(page, "CSV file of ground points", "survey.xlsx", workbook(sheets))
    expect(page.get_by_label("Ground points", exact=True)).to_have_value(re.compile(r"^\[Sheet: XS-1\]"))
    fill(page, {"Manning's n": "0,035", "Distance between sections (ft)": "100 m"})
    expect(page.get_by_role("cell", name="328.08399")).to_have_count(3)
    look(page, "workbook")
    press(page, "Import the sections")
    expect(page.get_by_text("3 cross sections imported.")).to_be_visible()

    page.goto("/parcels/import/table/")
    upload(page, "CSV file of parcels", "roll.csv", "APN;Owner;Acres\n101-22;Cañada Ranch;4,5".encode("cp1252"))
    press(page, "Read the table")
    look(page, "parcel-table")
    press(page, "Import the parcels")
    expect(page.get_by_role("cell", name="Cañada Ranch")).to_be_visible()

    page.goto("/accounts/tokens/")
    fill(page, {"Name": "Permit system"})
    press(page, "Make the token")
    look(page, "tokens")
    headers = {"Authorization": f"Bearer {page.get_by_label('Your new token').input_value()}"}
    assert page.request.get("/api/v1/parcels/?q=ranch", headers=headers).json()["count"] == 1

    page.goto("/api/v1/docs/")
    page.get_by_text("Whom your token acts as").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.get_by_text('"administrator@example.org"')).to_be_visible()
    look(page, "api-docs")
    assert not refused
