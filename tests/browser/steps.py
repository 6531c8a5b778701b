"""Doing things on a page by the words that a user sees."""

PASSWORD = "a long wet winter"


def fill(page, answers):
    for label, answer in answers.items():
        field = page.get_by_label(label, exact=True).locator("visible=true")
        if field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(answer)
        else:
            field.fill(str(answer))


def press(page, name):
    control = page.get_by_role("button", name=name, exact=True).or_(page.get_by_role("link", name=name, exact=True))
    with page.expect_navigation():
        control.last.click()
    page.wait_for_url(lambda address: "/jobs/" not in address)


def sign_in(page, role):
    """As one of the demo's accounts."""
    press(page, "Sign in")
    fill(page, {"Email address": f"{role}@example.org", "Password": "floodreview-demo"})
    press(page, "Sign in")


def start_in_zone_ao(page, title, parcel):
    """A consultant's new application, as far as its buildings. The map's depth is 2 ft."""
    sign_in(page, "consultant")
    press(page, "New application")
    if (community := page.get_by_label("Community", exact=True)).input_value() == "":
        community.select_option(index=1)
    fill(page, {"Project title": title, "Parcel number": parcel})
    press(page, "Start")
    fill(page, {"Flood zone": "AO", "Vertical datum": "NAVD88"})
    press(page, "Save and continue")
    page.get_by_text("The map gives a depth above the ground.").click()
    fill(page, {"Depth number on the map (ft)": 2})
    press(page, "Save and continue")


def account(role):
    return {
        "Full name": role,
        "Email address": f"{role}@example.org",
        "Password": PASSWORD,
        "Password confirmation": PASSWORD,
    }
