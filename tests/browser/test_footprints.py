from playwright.sync_api import expect

from tests.browser.steps import fill, press, sign_in


def test_a_house_is_drawn_by_pointer_and_then_placed_by_keyboard(demo, new_page, look):
    page = new_page(demo.address)
    sign_in(page, "consultant")
    press(page, "My applications")
    press(page, "Lot 7")
    press(page, "Buildings and fill")
    press(page, "Add a building")
    follows = page.locator(".footprint-follows")
    expect(follows).to_contain_text("On the parcel as a whole")

    page.get_by_role("button", name="Draw a rectangle").click()
    site = page.get_by_role("region", name="Map of the site")
    site.click(position={"x": 250, "y": 180})
    site.click(position={"x": 310, "y": 230})
    expect(follows).to_contain_text("At the footprint")
    expect(follows).to_contain_text("All is in Zone AE")
    look(page, "footprint")

    page.get_by_text("Type a rectangle's size and place").press("Enter")
    for typed in ("40", "30"):
        page.keyboard.press("Tab")
        page.keyboard.type(typed)
    expect(follows).to_contain_text("1,200 sq ft, 40 by 30 ft overall")
    handle = page.get_by_role("button", name="Move the footprint", exact=True)
    handle.focus()
    for _ in range(15):
        page.keyboard.press("Shift+ArrowUp")
    expect(follows).to_contain_text("outside your parcel")

    press(page, "Save the building")  # It has no name.
    expect(follows).to_contain_text("outside your parcel")
    page.get_by_text("Type a rectangle's size and place").press("Enter")
    fill(page, {"Width, west to east (ft)": 40, "Length, south to north (ft)": 30})
    expect(follows).not_to_contain_text("outside your parcel")
    fill(page, {"Name": "Guest house", "Use": "residential"})
    press(page, "Save the building")
    expect(page.locator(".card", has_text="Guest house")).to_contain_text("1,200 sq ft with 4 corners")
    page.on("dialog", lambda question: question.accept())
    press(page, "Remove Guest house")
