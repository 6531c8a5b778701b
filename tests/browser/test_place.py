"""From a typed address to a submitted application, with no zone or elevation of FEMA's typed."""

import re

from playwright.sync_api import expect

from tests.browser.checklist import answer_checklist
from tests.browser.steps import fill, press


def test_an_application_starts_from_an_address(demo, new_page, look):
    page = new_page(demo.address)
    page.goto("/communities/example-county-arizona/lookup/")
    fill(page, {"Address or parcel number": "119 mesquite st"})
    press(page, "Look up")
    expect(page.locator("main")).to_contain_text("partly in the floodway")
    look(page, "place-answer")
    press(page, "Apply for a permit here")
    fill(page, {"Email address": "consultant@example.org", "Password": "floodreview-demo"})
    press(page, "Sign in")

    expect(page.get_by_label("Site address")).to_have_value("119 Mesquite Street")
    fill(page, {"Project title": "House on Mesquite Street"})
    look(page, "place-start")
    press(page, "Start")
    expect(page.get_by_label("Flood zone", exact=True)).to_have_value("AE")
    fill(page, {"Vertical datum": "NAVD88"})
    look(page, "place-site")
    press(page, "Save and continue")
    expect(page.get_by_role("radio", name=re.compile("From FEMA's map"))).to_be_checked()
    look(page, "place-flood")
    press(page, "Save and continue")

    press(page, "Add a building")
    page.get_by_text("Type a rectangle's size and place").click()
    fill(page, {"Width, west to east (ft)": 40, "Length, south to north (ft)": 30})
    follows = page.locator(".footprint-follows")
    expect(follows).to_contain_text("is in the Zone AE floodway")
    expect(follows).to_contain_text("1,200 sq ft")
    fill(page, {"North to its center (ft)": 55})
    expect(follows).to_contain_text("All is in Zone AE")
    look(page, "place-building")
    floor_ft = float(re.search(r"A floor at ([\d.]+) ft", follows.text_content())[1])
    fill(page, {"Name": "House", "Use": "residential"})
    fill(page, {"Lowest floor elevation (ft)": floor_ft, "Lowest equipment (ft)": floor_ft})
    press(page, "Save the building")
    press(page, "Continue")
    answer_checklist(page, floor_ft)
    look(page, "place-check")
    expect(page.locator(".verdict")).to_contain_text("Meets every criterion")
    press(page, "Continue to sign")
    page.get_by_text("I prepared this study").click()
    press(page, "Attest and submit")
    expect(page.locator("main")).to_contain_text("In review")
    expect(page.locator("main")).to_contain_text("What the map says")
    look(page, "place-review")
