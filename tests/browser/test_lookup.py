from playwright.sync_api import expect

from tests.browser.steps import fill, press, sign_in


def test_from_an_address_to_a_point_on_the_map_and_a_letter(demo, new_page, look):
    page = new_page(demo.address)
    fill(page, {"Address or parcel number": "119 mesquite st, Example Town"})
    press(page, "Look up")
    answer, land = page.locator("#answer"), page.locator("#land")
    expect(answer).to_contain_text("partly in the floodway")
    expect(land.get_by_text("Example Wash")).to_be_visible()
    expect(land.locator(".used-line")).to_have_count(2)
    look(page, "lookup")

    land.locator(".place").click(force=True)
    expect(answer).to_contain_text("on 119 Mesquite Street")
    clicked = page.url
    land.press("Enter")
    page.wait_for_url(lambda address: address != clicked)
    expect(answer).to_contain_text("The point at latitude")

    sign_in(page, "reviewer")
    press(page, "Map")
    expect(land.locator(".pin.review").first).to_be_visible()
    look(page, "staff-map")
    page.get_by_label("In review").uncheck()
    expect(land.locator(".pin.review")).to_have_count(0)
    fill(page, {"Address or parcel number": "120 04 119"})
    press(page, "Look up")
    press(page, "Open the parcel's page")
    press(page, "Issue a letter")
    fill(page, {"Who asked for it": "Example Buyer"})
    press(page, "Sign and issue")
    press(page, "The parcel's page")
    expect(page.get_by_role("cell", name="Example Buyer")).to_be_visible()
    look(page, "parcel")
