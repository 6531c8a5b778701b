"""Signing in: throttling, confirmed addresses, password resets, invitations and the second factor."""

import datetime
import re
from base64 import b32decode

import pytest
from axes.models import AccessAttempt
from django.test import Client, RequestFactory
from django.utils import timezone
from django_otp.oath import totp

from floodreview.accounts import gate, throttling
from floodreview.accounts.forms import setup_code
from floodreview.accounts.models import User
from floodreview.communities.models import Invitation
from floodreview.communities.services import set_role

PASSWORD = "a long wet winter"
NEW = {"name": "Newcomer", "password1": PASSWORD, "password2": PASSWORD}
STAFF = "/communities/test-county/staff/"


@pytest.fixture
def mail(settings, mailoutbox, transactional_db):
    """Mail waits for a commit."""
    settings.SENDS_MAIL = True
    return mailoutbox


def link_in(text):
    return re.search(r"http://[^/]+(/[^\s\"]+)", text)[1]


def sign_in(client, name, password=None, **request):
    return client.post(
        "/accounts/sign-in/", {"username": f"{name}@example.org", "password": password or name}, **request
    )


def set_up_app(client):
    """Returns the app's key and the recovery codes."""
    key = b32decode(client.get("/accounts/second-factor/").context["key"].replace(" ", ""))
    return key, client.post("/accounts/second-factor/", {"code": f"{totp(key):06d}"}).context["codes"]


def test_five_wrong_passwords_lock_that_account_from_that_address_for_a_while(people, client):
    tries = [sign_in(client, name, "wrong").status_code for name in ("rival", "RIVAL", "Rival", "rival", "rivaL")]
    assert tries == [200, 200, 200, 200, 429]
    assert sign_in(client, "rival").status_code == 429
    assert sign_in(Client(), "applicant").status_code == 302
    assert sign_in(Client(), "rival", REMOTE_ADDR="127.0.0.2").status_code == 302
    AccessAttempt.objects.update(attempt_time=timezone.now() - datetime.timedelta(minutes=16))
    assert sign_in(client, "rival").status_code == 302


@pytest.mark.parametrize(
    ("proxies", "header", "expected"),
    [
        (0, "127.0.0.9", "127.0.0.1"),
        (1, "127.0.0.8, 127.0.0.9", "127.0.0.9"),
        (2, "127.0.0.7, 127.0.0.8:51234, 127.0.0.9", "127.0.0.8"),
        (1, "", "127.0.0.1"),
        (3, "nonsense", "127.0.0.1"),
    ],
)
def test_only_our_own_proxies_are_believed(settings, proxies, header, expected):
    settings.PROXIES = proxies
    assert throttling.client_address(RequestFactory().get("/", HTTP_X_FORWARDED_FOR=header)) == expected


def test_a_new_account_waits_for_its_address_to_be_confirmed(county, people, browse, client, mail):
    client.post("/accounts/register/", NEW | {"email": "new@example.org"})
    assert client.get("/applications/").url.startswith("/accounts/confirm/")
    assert client.get("/api/v1/applications/").status_code == 403
    client.post("/accounts/confirm/")
    assert [each.to for each in mail] == [["new@example.org"]]  # asking again at once sends no more

    browse(people.rival).get(link_in(mail[0].body))
    client.get(link_in(mail[0].body)[:-2] + "/")
    assert not User.objects.exclude(email_confirmed_at=None)
    client.get(link_in(mail[0].body))
    assert client.get("/applications/").status_code == 200


def test_with_no_mail_server_nothing_waits_for_mail(county, client, mailoutbox):
    client.post("/accounts/register/", NEW | {"email": "new@example.org"})
    assert client.get("/applications/").status_code == 200
    assert b"sends no email" in client.get("/accounts/reset/").content
    assert not mailoutbox


def test_a_reset_link_works_once_and_ends_other_sessions_and_the_lockout(people, browse, client, mail):
    elsewhere = browse(people.rival)
    for _ in range(5):
        sign_in(client, "rival", "wrong")
    known, unknown = (
        client.post("/accounts/reset/", {"email": email}) for email in ("Rival@example.org", "nobody@example.org")
    )
    assert (known.url, len(mail)) == (unknown.url, 1)
    client.post(client.get(link_in(mail[0].body)).url, {"new_password1": PASSWORD, "new_password2": PASSWORD})
    assert b"no longer works" in Client().get(link_in(mail[0].body)).content
    assert "sign-in" in elsewhere.get("/applications/").url
    assert sign_in(client, "rival", PASSWORD).status_code == 302
    assert client.get("/applications/").status_code == 200


def test_an_invitation_makes_one_account_at_its_own_address(county, people, browse, client, mail):
    User.objects.update(email_confirmed_at=timezone.now())
    sent = browse(people.administrator).post(STAFF, {"email": "Second@example.org", "role": "reviewer"}, follow=True)
    assert sent.context["link"] is None
    client.post(link_in(mail[0].body), NEW | {"email": "other@example.org"})
    assert User.objects.get(email="second@example.org").roles == {county.pk: "reviewer"}
    assert client.get("/queue/").status_code == 200
    assert Client().get(link_in(mail[0].body)).status_code == 404


def test_an_existing_account_gains_a_role_only_with_the_link(county, people, browse):
    link = link_in(
        browse(people.administrator).post(STAFF, {"email": "rival@example.org", "role": "reviewer"}).context["link"]
    )
    invited, accept = browse(people.rival), Client().get(link).url
    assert browse(people.applicant).post(accept).status_code == 403
    assert invited.get("/queue/").status_code == 403
    invited.post(accept)
    assert invited.get("/queue/").status_code == 200


@pytest.mark.parametrize("cause", ["withdrawn", "old", "sender left"])
def test_an_invitation_lapses(county, people, browse, client, cause):
    administrator = browse(people.administrator)
    link = link_in(administrator.post(STAFF, {"email": "second@example.org", "role": "administrator"}).context["link"])
    assert client.get(link).status_code == 200
    if cause == "withdrawn":
        administrator.post(f"{STAFF}{Invitation.objects.get().pk}/withdraw/")
    elif cause == "old":
        Invitation.objects.update(expires_at=timezone.now())
    else:
        set_role(community=county, user=people.outsider, role="administrator")
        set_role(community=county, user=people.administrator, role="reviewer")
    assert client.post(link, NEW).status_code == 404


def test_a_role_changes_at_once_but_the_last_administrator_stays(county, people, browse):
    client = browse(people.administrator)
    demoted = client.post(STAFF, {"email": "administrator@example.org", "role": "reviewer"})
    assert b"needs a floodplain administrator" in demoted.content
    client.post(STAFF, {"email": "reviewer@example.org", "role": "administrator"})
    assert people.reviewer.memberships.get().role == "administrator"


def test_a_community_can_require_a_second_factor_of_its_staff(county, people, browse):
    reviewer = browse(people.reviewer)
    browse(people.administrator).post(f"{STAFF}second-factor/", {"required": "yes"})
    assert reviewer.get("/queue/").url.startswith("/accounts/second-factor/")
    assert reviewer.get("/api/v1/applications/").status_code == 403
    assert "authenticator" in gate.refusal(User.objects.get(pk=people.reviewer.pk))
    assert browse(people.outsider).get("/queue/").status_code == 200
    _, codes = set_up_app(reviewer)
    assert reviewer.get("/queue/").status_code == 200
    assert reviewer.post("/accounts/second-factor/remove/", {"code": codes[0]}).status_code == 403


def test_a_password_alone_opens_nothing_and_each_code_works_once(people, browse, settings):
    settings.OTP_TOTP_THROTTLE_FACTOR = settings.OTP_STATIC_THROTTLE_FACTOR = 0
    earlier = browse(people.rival)
    key, codes = set_up_app(browse(people.rival))
    for address in ("/applications/", "/accounts/second-factor/", "/accounts/password/"):
        assert earlier.get(address).url.startswith("/accounts/code/")

    def enters(code):
        sign_in(client := Client(), "rival")
        client.post("/accounts/code/", {"code": code})
        return client.get("/applications/").status_code == 200

    now = f"{totp(key, drift=1):06d}"  # the app's next code, since setting it up used the present one
    assert [enters(code) for code in ("abcdef", now, now, codes[0].upper(), codes[0])] == [0, 1, 0, 1, 0]


def test_guessing_codes_is_slowed(people, browse, settings):
    settings.OTP_STATIC_THROTTLE_FACTOR = 600
    _, codes = set_up_app(browse(people.rival))
    client = browse(people.rival)
    assert [client.post("/accounts/code/", {"code": code}).status_code for code in ("guess", codes[0])] == [200, 200]


def test_a_public_server_is_claimed_only_with_its_setup_code(db, client, settings):
    settings.IS_PUBLIC = True
    first = NEW | {"email": "first@example.org", "community-name": "Town", "community-rules": "nfip"}
    client.post("/setup/", first | {"setup-code": "guess"})
    assert not User.objects.exists()
    client.post("/setup/", first | {"setup-code": setup_code()})
    assert User.objects.get().is_operator
