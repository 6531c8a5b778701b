"""The links that prove who holds an address: to confirm it, and to reset a password."""

import datetime

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.core import signing
from django.db.models import Q
from django.dispatch import Signal
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from floodreview.accounts.models import User

_CONFIRMING = "confirm-address"
_BETWEEN_MAILS = datetime.timedelta(minutes=2)

# Sent with `user`, `subject` and `text`. Mail goes as a job, and jobs are built on accounts, so it is queued elsewhere.
mail_wanted = Signal()


def reset_link(user: User) -> str:
    arguments = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    return settings.SITE_URL + reverse("reset-password", args=arguments)


def send_reset(user: User) -> bool:
    text = f"To choose a new password, open this link within a day:\n\n{reset_link(user)}"
    return _send_asked_for(user, "Reset your FloodReview password", text)


def send_confirmation(user: User) -> bool:
    link = settings.SITE_URL + reverse("confirm-link", args=[signing.dumps([user.pk, user.email], salt=_CONFIRMING)])
    text = f"To confirm that this address is yours, open this link within a day:\n\n{link}"
    return _send_asked_for(user, "Confirm your address for FloodReview", text)


def confirms(token: str, user: User) -> bool:
    try:
        named = signing.loads(token, salt=_CONFIRMING, max_age=settings.PASSWORD_RESET_TIMEOUT)
    except signing.BadSignature:
        return False
    return named == [user.pk, user.email]


def mark_confirmed(user: User) -> None:
    user.email_confirmed_at = user.email_confirmed_at or timezone.now()
    user.save(update_fields=["email_confirmed_at"])


def _send_asked_for(user: User, subject: str, text: str) -> bool:
    """Anyone can ask for these, so they are rationed."""
    now = timezone.now()
    due = User.objects.filter(Q(mailed_at=None) | Q(mailed_at__lt=now - _BETWEEN_MAILS), pk=user.pk)
    footer = "\n\nIf you did not ask for this, ignore it.\n"
    if not (settings.SENDS_MAIL and due.update(mailed_at=now)):
        return False
    mail_wanted.send(User, user=user, subject=subject, text=text + footer)
    return True
