import re

from playwright.sync_api import expect

from tests.browser.steps import fill, press


def sign_in(page, printed, role):
    press(page, "Sign in")
    email, password = re.search(rf"(\S+) +{role}", printed)[1], re.search(r"password (\S+)", printed)[1]
    fill(page, {"Email address": email, "Password": password})
    press(page, "Sign in")
    return page


def test_the_demo_and_the_section_editor(demo, new_page, look):
    address, printed = demo.address, demo.printed
    reviewer = sign_in(new_page(address), printed, "Reviewer")
    assert reviewer.request.get("/healthz").ok
    assert set(reviewer.locator(".status").all_inner_texts()) == {
        "In review",
        "Changes requested",
        "Approved",
        "Denied",
    }
    assert set(reviewer.locator(".outcome").all_inner_texts()) == {"Meets", "Needs judgement", "Fails"}
    look(reviewer, "queue")
    press(reviewer, "Cabin on Double Dry Creek")
    look(reviewer, "denied")
    reviewer.set_viewport_size({"width": 390, "height": 800})
    assert reviewer.evaluate("document.documentElement.scrollWidth") == 390
    assert reviewer.locator("[data-finding] > .users-text").first.bounding_box()["width"] > 300

    page = sign_in(new_page(address), printed, "Consultant")
    press(page, "Mobile home beside a small wash")
    press(page, "Revise the study")
    press(page, "Cross sections")
    press(page, "Add a section")
    points, plot = page.get_by_label("Ground points", exact=True), page.get_by_alt_text("Plot of the cross section")
    points.fill("0\t104\n20\t99\n40\t99\n60\t104")
    first = plot.get_attribute("src")
    fill(page, {"Section name": "H0", "Channel n": 0.03})
    expect(page.get_by_text("for 375 cfs")).to_be_visible()
    assert plot.get_attribute("src") != first

    fill(page, {"Channel n": 35})
    press(page, "Save the section")
    expect(page.get_by_label("Channel n")).to_be_focused()
    expect(page.get_by_label("Channel n")).to_have_accessible_description(re.compile("35 is outside"))
    expect(points).to_have_value("0\t104\n20\t99\n40\t99\n60\t104")
    look(page, "section-editor")

    press(page, "Calculators")
    press(page, "One cross section")
    page.get_by_text("Circular pipe").click()
    fill(page, {"Diameter (ft)": 6, "Manning's n": 0.024, "Discharge (cfs)": 100, "Channel slope (ft/ft)": 0.005})
    press(page, "Compute")
    expect(page.get_by_alt_text("The section and its water surface")).to_be_visible()
    look(page, "calculator")
