"""From a Zone A lot and a drainage area to sections, a flood elevation, a boundary and a report, with no survey."""

import re

import pypdf
from playwright.sync_api import expect

from tests.browser.steps import fill, press, sign_in


def test_a_zone_a_lot_needs_no_survey_table(demo, new_page, look):
    page = new_page(demo.address)
    sign_in(page, "consultant")
    page.goto("/applications/new/?community=example-county-arizona")
    fill(page, {"Site address": "37 Large Wash Lane", "Project title": "House on Large Wash"})
    press(page, "Start")
    expect(page.get_by_label("Flood zone", exact=True)).to_have_value("A")
    fill(page, {"Vertical datum": "NAVD88"})
    look(page, "terrain-site")
    press(page, "Save and continue")
    page.get_by_text("Manning's equation at each cross section").click()
    look(page, "terrain-flood")
    press(page, "Save and continue")
    page.locator("label[for$=az-1994]").click()
    fill(page, {"Flood region": "13", "Drainage area (sq mi)": 30})
    press(page, "Save and continue")

    look(page, "terrain-sections")
    press(page, "Cut them from the terrain")
    preview = page.get_by_role("region", name="Preview")
    expect(preview).to_contain_text("3 sections, upstream first")
    expect(page.locator("main")).to_contain_text("the flood map's line for Large Wash")
    fill(page, {"Manning's n in the channel": 0.05})
    expect(preview).to_contain_text("Normal depth")
    look(page, "terrain-cut")
    page.get_by_role("button", name="Move line 1").focus()
    page.keyboard.press("Shift+ArrowUp")
    expect(preview.get_by_role("cell", name=re.compile(r"^4[45]\d$"))).to_be_visible()
    press(page, "Use these sections")
    expect(page.locator("main")).to_contain_text("The slope on the Flood elevation step is now 0.00")
    look(page, "terrain-sections-cut")
    press(page, "Continue")

    press(page, "Add a building")
    page.get_by_text("Type a rectangle's size and place").click()
    fill(page, {"East to its center (ft)": -100, "Width, west to east (ft)": 40, "Length, south to north (ft)": 30})
    follows = page.locator(".footprint-follows")
    expect(follows).to_contain_text("1,200 sq ft")
    page.get_by_role("button", name="Use as the adjacent ground").click()
    bfe_ft, floor_ft = map(float, re.findall(r"at (1\d+\.\d+) ft", page.locator(".required-height").text_content()))
    assert float(page.get_by_label("Lowest adjacent ground (ft)").input_value()) < bfe_ft < floor_ft
    fill(page, {"Name": "House", "Use": "residential"})
    fill(page, {"Lowest floor elevation (ft)": floor_ft, "Lowest equipment (ft)": floor_ft})
    look(page, "terrain-building")
    press(page, "Save the building")
    expect(page.locator(".card")).to_contain_text("not surveyed")
    press(page, "Continue")
    for question in page.locator(".question").all():
        question.locator("select").first.select_option("yes")
        if (note := question.get_by_label("Where the evidence is")).count():
            note.fill("On the plans")
    fill(page, {"Who certifies the study": "engineer"})
    look(page, "terrain-checklist")
    press(page, "Save and continue")
    look(page, "terrain-check")
    expect(page.locator(".verdict")).to_contain_text("Meets every criterion")

    check = page.url
    press(page, "Open the flood map")
    expect(page.locator(".map path.on-map.floodplain").first).to_be_attached()
    look(page, "terrain-map")
    page.goto(check)
    page.get_by_role("link", name="Make a preliminary PDF").click()
    with page.expect_download() as download:
        page.get_by_role("link", name=re.compile(r"Download .*\.pdf")).click()
    report = " ".join(" ".join(each.extract_text().split()) for each in pypdf.PdfReader(download.value.path()).pages)
    for words in (f"{bfe_ft:.2f}", "Work map", "was cut from", "not surveyed, but read from"):
        assert words in report
