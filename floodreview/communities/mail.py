"""All mail goes from here, as a job, so that a slow mail server holds up no page and a failing one loses nothing."""

import datetime
import logging
import smtplib
from contextlib import suppress
from email.utils import parseaddr
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import transaction
from django.dispatch import receiver

from floodreview.accounts.links import mail_wanted
from floodreview.accounts.models import User
from floodreview.communities.models import Community, UnsentMail
from floodreview.jobs import running
from floodreview.jobs.models import Job, note_effect

# Under a day in all, which is as long as a link to reset a password lasts.
_WAITS = [datetime.timedelta(minutes=minutes) for minutes in (1, 5, 15, 60, 240, 720)]


def send(address: str, subject: str, text: str, *, actor: User, community: Community | None = None) -> bool:
    """Queue a mail, and say whether there is a server to send it. If it fails, the staff of `community` see that."""
    if not settings.SENDS_MAIL:
        return False
    with transaction.atomic():
        job = running.schedule(actor, "Sending mail", deliver, text=text)
        UnsentMail.objects.create(pk=job.pk, community=community, address=address, subject=" ".join(subject.split()))
    return True


@receiver(mail_wanted)
def _send_about_account(user: User, subject: str, text: str, **signal: Any) -> None:
    send(user.email, subject, text, actor=user)


def deliver(job: Job, text: str) -> str:
    mail, connection = UnsentMail.objects.get(pk=job.pk), get_connection()
    # The same at each try, so that a mailbox can drop a copy whose receipt never reached us.
    identity = f"<{job.pk}@{parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition('@')[2]}>"
    try:
        connection.open()
        connection.send_messages(
            [EmailMessage(mail.subject, text, to=[mail.address], headers={"Message-ID": identity})]
        )
    except (OSError, ValueError) as error:
        mail.cause, may_pass = _explain(error)
        mail.tries += 1
        mail.save(update_fields=["cause", "tries"])
        logging.getLogger(__name__).error("Mail to %s was not sent. %s", mail.address, mail.cause)
        if may_pass and mail.tries <= len(_WAITS):
            raise running.PostponedError(_WAITS[mail.tries - 1]) from None
        raise running.RefusedError(mail.cause) from None
    else:
        with transaction.atomic():
            note_effect("/")
            mail.delete()
    finally:
        with suppress(OSError):  # A server that has taken the mail may still fail to say goodbye.
            connection.close()
    return "/"


def _explain(error: Exception) -> tuple[str, bool]:
    """The cause, and whether it may pass. The server's own words are left out, since they can quote the mail."""
    match error:
        case smtplib.SMTPRecipientsRefused():
            [(code, _)] = error.recipients.values()
            return f"The mail server refused this address (code {code}).", code < 500
        case smtplib.SMTPDataError():
            return f"The mail server refused this message (code {error.smtp_code}).", error.smtp_code < 500
        case smtplib.SMTPResponseException():  # The operator can mend the password or the sender meanwhile.
            return f"The mail server refused FloodReview's sign-in or sender (code {error.smtp_code}).", True
        case smtplib.SMTPServerDisconnected() | TimeoutError():
            return "The mail server did not answer.", True
        case ValueError() if not isinstance(error, OSError):
            return "This address, the sender's or the mail server's password cannot be used in mail.", True
    return "No connection could be made to the mail server.", True
