"""The discharge calculators, in Chromium."""

from playwright.sync_api import expect

from tests.browser.steps import fill, press, sign_in
from tests.downloads import ATLAS_14, STREAMSTATS

PEAKS = [820, 1500, 430, 2900, 660, 1210, 980, 5100, 740, 1830, 560, 0, 2300, 1100, 890, 3400, 1350, 610, 1720, 1040]


def test_a_gage_file_a_pond_and_a_comparison(demo, new_page, look, tmp_path):
    page = new_page(demo.address)
    sign_in(page, "consultant")

    def open_calculator(name):
        page.goto("/calculators/")
        press(page, name)

    watstore = tmp_path / "wash.txt"
    watstore.write_text("".join(f"309000000       {1990 + i}0801{q:7}\n" for i, q in enumerate(PEAKS)))
    open_calculator("Gage record")
    page.locator("[name=peaks-file]").set_input_files(watstore)
    press(page, "Compute")
    expect(page.get_by_role("row", name="Gaged years")).to_contain_text("20")
    expect(page.get_by_role("img", name="Flood frequency curve")).to_be_visible()
    look(page, "discharge-gage")

    open_calculator("Hydrographs and ponds")
    lake = {"Pond or lake at the outlet": "100 20 0\n110 40 0", "Level of the pond before the storm (ft)": 101}
    fill(page, {"100-year, 24-hour rainfall (in)": 6, "Subareas": "Ridge, 0.39, 75, 1.53", **lake})
    press(page, "Compute")
    expect(page.get_by_text("the pond rises to")).to_contain_text("103.76 ft")
    look(page, "discharge-pond")

    open_calculator("Compare discharges")
    regions = {"Level 2 equations for Arizona (1994)": "13", "USGS equations for Arizona (2014)": "5"}
    site = {"Submitted 100-year discharge (cfs)": 3000, "Drainage area (sq mi)": "44 km2", "Crippen-Bue region": "16"}
    fill(page, site | regions)
    press(page, "Compute")
    expect(page.get_by_text("more than one standard error below")).to_have_count(2)
    look(page, "discharge-comparison")

    page.goto("/applications/")
    press(page, "New application")
    fill(page, {"Community": "Example County, Idaho", "Project title": "Lot 7", "Parcel number": "12-345"})
    press(page, "Start")
    page.goto(page.url.replace("/site/", "/discharge/"))
    expect(page.get_by_text("Idaho small basins")).to_have_count(0)
    look(page, "discharge-step")


def test_downloads_fill_the_discharge_step(demo, new_page, look, tmp_path):
    page = new_page(demo.address)
    sign_in(page, "consultant")
    press(page, "New application")
    fill(page, {"Community": "Example County, Idaho", "Project title": "Lot 8", "Parcel number": "12-346"})
    press(page, "Start")
    page.goto(step := page.url.replace("/site/", "/discharge/"))

    def use(text, offer):
        (tmp_path / "data.csv").write_text(text)
        page.locator("[name=source-text-file]").set_input_files(tmp_path / "data.csv")
        expect(page.locator("[name=source-text]")).to_have_value(text)
        press(page, "Read the file")
        look(page, "discharge-source-read")
        with page.expect_navigation():
            page.get_by_role("row", name=offer).get_by_role("button").click()

    page.get_by_text("Fill in from a StreamStats report").click()
    use(ATLAS_14, "TR-55 graphical peak, with the estimate")
    expect(page.locator("[name=tr-55-rainfall_in]")).to_have_value("6")
    use(STREAMSTATS, "State 1,400 cfs")
    look(page, "discharge-source-used")
    with page.expect_navigation():
        page.locator("[name=stated-q_cfs]").press("Enter")
    assert "/discharge/" not in page.url
    page.goto(step)
    expect(page.locator("[name=stated-q_cfs]")).to_have_value("1400")
