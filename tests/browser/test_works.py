from playwright.sync_api import expect

from tests.browser.steps import fill, press, sign_in, start_in_zone_ao


def test_a_house_with_a_crawlspace_and_a_garage_and_a_block_wall(demo, new_page, look):
    page = new_page(demo.address)
    start_in_zone_ao(page, "House, garage and wall", "9-23")
    press(page, "Add a building")
    fill(page, {"Name": "House", "Use": "residential", "Lowest floor elevation (ft)": 1854})
    fill(page, {"Highest adjacent ground (ft)": 1850, "Lowest adjacent ground (ft)": 1849.5})
    page.get_by_text("It is a factory-built (modular) building").click()
    fill(page, {"Bottom of frame elevation (ft)": 1853})
    page.get_by_text("A basement, crawlspace or garage").click()
    fill(page, {"Name of the enclosure": "Crawlspace", "The enclosure is used for": "crawlspace"})
    fill(page, {"Enclosed area below the lowest floor (sq ft)": 900, "Floor of the enclosure (ft)": 1849.5})
    fill(page, {"Number of flood openings": 30, "Net open area of each (sq in)": 50})
    fill(page, {"Number of walls that have openings": 4})
    fill(page, {"Height of the highest opening's bottom above the ground (ft)": 0.5})
    page.get_by_text("Another enclosure").locator("visible=true").click()
    garage = page.get_by_role("group", name="Enclosure 2")
    fill(garage, {"Name of the enclosure": "Garage", "Floor of the enclosure (ft)": 1850})
    fill(garage, {"Number of flood openings": "none"})
    press(page, "Save the building")
    expect(garage).to_contain_text("Enter a whole number.")
    look(page, "enclosures")
    fill(garage, {"Number of flood openings": 0})
    press(page, "Save the building")

    press(page, "Add other work")
    fill(page, {"Name": "Block wall", "What it is": "wall", "Height above the ground (ft)": 6})
    look(page, "other-work")
    press(page, "Save the work")
    look(page, "works")
    press(page, "Check and submit")
    openings = page.locator("[data-finding=flood-openings]")
    expect(openings.filter(has_text="House, Garage")).to_contain_text("fewer than 2 openings")
    expect(openings.filter(has_text="House, Crawlspace")).to_contain_text("enough in number")
    look(page, "enclosure-findings")


def test_an_administrator_sees_the_local_options(demo, new_page, look):
    page = new_page(demo.address)
    sign_in(page, "administrator")
    page.goto("/communities/example-county-arizona/")
    look(page, "local-options")
    press(page, "Adopt Erosion setback of a building from the stream's bank")
    expect(page.get_by_label("Your value (ft)")).to_be_visible()
    look(page, "local-option")
