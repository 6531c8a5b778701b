"""A town with no mail server invites a reviewer and requires a second factor; and two windows edit one draft."""

from base64 import b32decode

from django_otp.oath import totp
from playwright.sync_api import expect

from tests.browser.steps import PASSWORD, account, fill, press


def set_up_app(page):
    key = b32decode(page.locator("#key").inner_text().replace(" ", ""))
    fill(page, {"Code": f"{totp(key):06d}"})
    press(page, "Turn it on")
    return page.locator("li code").all_inner_texts()


def test_an_invited_reviewer_signs_in_with_a_second_factor(new_server, new_page, look):
    address = new_server
    official = new_page(address)
    fill(official, account("Administrator") | {"Community name": "River County", "Rule set": "nfip"})
    press(official, "Finish setting up")
    press(official, "Invite staff")
    fill(official, {"Email address": "reviewer@example.org", "Role": "reviewer"})
    press(official, "Invite")
    look(official, "invite")
    link = official.get_by_label("Invitation link").input_value()
    press(official, "Require an authenticator app")

    page = new_page(address)
    page.goto(link)
    look(page, "join")
    fill(page, {"Full name": "Reviewer", "Password": PASSWORD, "Password confirmation": PASSWORD})
    press(page, "Accept the invitation")
    look(page, "second-factor")
    codes = set_up_app(page)
    look(page, "recovery-codes")
    press(page, "Sign out")
    fill(page, {"Email address": "reviewer@example.org", "Password": PASSWORD})
    look(page, "sign-in")
    press(page, "Sign in")
    fill(page, {"Code": codes[0]})
    press(page, "Continue")
    expect(page).to_have_url(f"{address}/queue/")
    press(page, "Reviewer")
    look(page, "account")

    page.goto("/applications/new/")
    fill(page, {"Project title": "Barn", "Parcel number": "12-345"})
    press(page, "Start")
    press(page, "Project")
    with page.expect_popup() as opened:
        page.evaluate("void window.open(location.href)")
    fill(opened.value, {"Project title": "Hay barn"})
    press(opened.value, "Save and continue")
    fill(page, {"Description of the work": "Open on three sides.\nNo plumbing."})
    press(page, "Save and continue")
    look(page, "conflict")
    press(page, "Save mine in its place")
    press(page, "Project")
    expect(page.get_by_label("Description of the work")).to_have_value("Open on three sides.\nNo plumbing.")
