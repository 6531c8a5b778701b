"""A form that the browser sends twice."""

from playwright.sync_api import expect

from tests.browser.steps import account, fill, press


def test_a_reloaded_form_makes_one_token_and_shows_the_same_secret(new_server, new_page, look):
    page = new_page(new_server)
    fill(page, account("Administrator") | {"Community name": "River County", "Rule set": "arizona"})
    press(page, "Finish setting up")
    page.goto("/accounts/tokens/")
    page.locator("main input[name=name]").fill("Nightly export")
    with page.expect_navigation():
        page.locator("main input[name=name]").press("Enter")
    first = page.locator("main").inner_text()

    assert page.reload().request.method == "POST"
    assert page.locator("main").inner_text() == first
    page.goto("/accounts/tokens/")
    expect(page.get_by_role("row").filter(has_text="Nightly export")).to_have_count(1)
    expect(page.get_by_text("done only once")).to_be_visible()
    look(page, "sent-twice")
