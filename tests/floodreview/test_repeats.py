"""No double click or retried request doubles anything."""

import datetime
import re
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from floodreview.api.models import Token
from floodreview.repeats import receipts
from floodreview.repeats.models import Receipt
from floodreview.reviews.models import Comment
from floodreview.studies.models import Application, Attachment
from tests.floodreview.test_api import ROOT, holding

pytestmark = pytest.mark.usefixtures("blank_reports")

NEW = {"community": "test-county", "project": {"title": "House", "parcel": "7"}}


def token_on(client, address):
    return {"form-token": re.findall('name="form-token" value="(.*?)"', client.get(address).text)[-1]}


@pytest.fixture
def commenting(people, draft, submit, browse):
    return browse(people.reviewer), reverse("comment", args=[submit(draft()).pk]), {"revision": 1, "text": "Why?"}


def test_a_comment_sent_twice_is_recorded_once_and_gets_the_same_answer(commenting):
    client, address, comment = commenting
    form = comment | token_on(client, address)
    first, second = client.post(address, form), client.post(address, form)
    assert (Comment.objects.count(), second.status_code, second["Location"]) == (1, 302, first.url)
    assert "done only once" in client.get(first.url).text


def test_the_same_words_from_a_new_form_or_with_no_token_are_new(commenting):
    client, address, comment = commenting
    for token in (token_on(client, address), token_on(client, address), {}, {}):
        client.post(address, comment | token)
    assert Comment.objects.count() == 4


def test_a_form_that_is_changed_after_going_back_is_new(commenting):
    client, address, comment = commenting
    token = token_on(client, address)
    for text in ("One", "Two", "Two", "One"):
        client.post(address, comment | token | {"text": text})
    assert [each.text for each in Comment.objects.all()] == ["One", "Two", "One"]


def test_a_refused_form_leaves_no_receipt(commenting):
    client, address, comment = commenting
    assert client.post(address, comment | token_on(client, address) | {"text": ""}).status_code == 200
    assert not Receipt.objects.exists()


def test_each_form_on_a_page_has_a_token_of_its_own(people, browse):
    page = browse(people.applicant).get(reverse("tokens")).text
    tokens = re.findall('name="form-token" value="(.*?)"', page)
    assert len(set(tokens)) == page.count('name="csrfmiddlewaretoken"') > 1


def test_a_secret_that_is_shown_once_is_shown_to_the_second_click_and_is_not_stored(people, browse):
    client, address = browse(people.applicant), reverse("tokens")
    form = {"name": "Script", "life": "never"} | token_on(client, address)
    first, second = (client.post(address, form) for _ in "12")
    secret = first.context["secret"]
    assert (Token.objects.count(), secret in second.text) == (1, True)
    assert secret.encode() not in bytes(Receipt.objects.get().answer)


def test_a_repeated_sign_in_signs_in_though_the_first_cookie_was_lost(people):
    address = reverse("sign-in")
    form = {"username": people.applicant.email, "password": "applicant"} | token_on(Client(), address)
    for browser in (Client(), Client()):
        browser.post(address, form)
        assert browser.get(reverse("account")).status_code == 200


def test_a_retried_call_gets_the_first_answer(people, county):
    api, rival = (holding(Token.issue(user, "Test")) for user in (people.applicant, people.rival))
    first, second = (api.post(ROOT, NEW, HTTP_IDEMPOTENCY_KEY="a") for _ in "12")
    assert (second.status_code, second.json(), Application.objects.count()) == (201, first.json(), 1)

    other = api.post(ROOT, NEW | {"project": {"title": "Barn", "parcel": "7"}}, HTTP_IDEMPOTENCY_KEY="a")
    assert (other.status_code, other.json()["code"]) == (409, "conflict")
    assert rival.post(ROOT, NEW, HTTP_IDEMPOTENCY_KEY="a").json()["id"] != first.json()["id"]
    for headers in ({"HTTP_IDEMPOTENCY_KEY": "b"}, {}, {}):
        api.post(ROOT, NEW, **headers)
    assert Application.objects.count() == 5

    Token.objects.update(revoked_at=timezone.now())
    assert api.post(ROOT, NEW, HTTP_IDEMPOTENCY_KEY="a").status_code == 401


def test_a_refused_call_may_be_corrected_under_the_same_key(people, county):
    api = holding(Token.issue(people.applicant, "Test"))
    codes = [api.post(ROOT, body, HTTP_IDEMPOTENCY_KEY="a").status_code for body in ({}, NEW)]
    assert codes == [400, 201]


def test_an_upload_is_known_by_its_bytes(people, draft):
    api, address = holding(Token.issue(people.applicant, "Test")), f"{ROOT}{draft().pk}/attachments/"

    def send(data):
        file = SimpleUploadedFile("plan.txt", data)
        return api.post(address, {"file": file}, format="multipart", HTTP_IDEMPOTENCY_KEY="a").status_code

    assert [send(data) for data in (b"one", b"one", b"two")] == [201, 201, 409]
    assert Attachment.objects.get().file.read() == b"one"


def test_a_request_whose_process_died_is_not_done_again(commenting, monkeypatch):
    client, address, comment = commenting
    form = comment | token_on(client, address)
    client.post(address, form)
    Receipt.objects.update(answer=None)
    monkeypatch.setattr(receipts, "_PATIENCE_S", 0)
    again = client.post(address, form)
    assert (again.status_code, "has not finished" in again.text, Comment.objects.count()) == (409, True, 1)


def test_old_receipts_are_thrown_away(commenting):
    client, address, comment = commenting
    Receipt.objects.create(id="old", at=timezone.now() - receipts.KEPT_FOR - datetime.timedelta(seconds=1))
    client.post(address, comment | token_on(client, address))
    assert Receipt.objects.get().id != "old"


def test_clicks_that_arrive_together_are_done_once(transactional_db, people, browse, commenting):
    client, address, comment = commenting
    form, together = comment | token_on(client, address), threading.Barrier(4)

    def click(browser):
        together.wait()
        try:
            return browser.post(address, form).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        codes = list(pool.map(click, [browse(people.reviewer) for _ in range(4)]))
    assert (codes, Comment.objects.count()) == ([302] * 4, 1)
