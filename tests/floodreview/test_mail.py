"""Mail, through a real SMTP server on loopback that takes it, refuses it or says nothing."""

import datetime
import email
import email.policy
import re
import socket

import pytest
from aiosmtpd.controller import Controller
from django.utils import timezone

from floodreview.accounts import links
from floodreview.accounts.models import User
from floodreview.communities import invitations, mail
from floodreview.communities.models import UnsentMail
from floodreview.jobs import running
from floodreview.jobs.models import Job, State
from tests import troubled_jobs
from tests.processes import Processes, free_port, wait_for


class Mailbox:
    """`refusals` gives the answer to an SMTP command."""

    def __init__(self):
        self.taken, self.refusals = [], {}

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        envelope.rcpt_tos.append(address)
        return self.refusals.get("RCPT", "250 OK")

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        if refusal := self.refusals.get("DATA"):
            return f"{refusal} {' '.join(message.get_content().split())}"  # as a filter quotes a link
        self.taken.append(message)
        return "250 OK"

    async def handle_QUIT(self, server, session, envelope):  # noqa: N802
        return self.refusals.get("QUIT", "221 Bye")


@pytest.fixture
def smtp(settings, county):
    User.objects.update(email_confirmed_at=timezone.now())
    settings.SENDS_MAIL, settings.JOBS_INLINE = True, False
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    server = Controller(Mailbox(), "127.0.0.1", settings.EMAIL_PORT, ready_timeout=60, server_hostname="localhost")
    server.start()
    yield server.handler
    server.stop()


@pytest.fixture
def invite(people, county):
    return lambda: invitations.invite(
        community=county, actor=people.administrator, email="new@example.org", role="reviewer"
    )


def work():
    """Do what a worker would, had every wait passed."""
    Job.objects.exclude(due_at=None).update(due_at=timezone.now())
    for job in Job.objects.ready():
        assert running.claim(job)
        running.run(job)


def test_a_request_only_queues_mail_and_a_worker_sends_it(processes, smtp, client, settings):
    client.post("/accounts/reset/", {"email": "rival@example.org"})
    assert (smtp.taken, Job.objects.get().state) == ([], State.WAITING)
    processes.start("floodreview", "worker", "--jobs", 1, EMAIL_URL=f"smtp://127.0.0.1:{settings.EMAIL_PORT}")
    wait_for(Job.objects.filter(state=State.DONE, arguments={}).exists)
    [sent] = smtp.taken
    assert sent["To"] == "rival@example.org"
    assert client.get(re.search(r"/accounts/\S+", sent.get_content())[0], follow=True).context["validlink"]
    assert not UnsentMail.objects.exists()


def test_a_subject_stays_one_header(smtp, people):
    mail.send("a@example.org", "Peña\r\nBcc: b@example.org", "Text", actor=people.rival)
    work()
    assert [(each["Subject"], each["Bcc"]) for each in smtp.taken] == [("Peña Bcc: b@example.org", None)]


def test_mail_that_is_put_off_goes_once_when_the_server_relents(smtp, invite, browse, people):
    smtp.refusals = {"RCPT": "451 Try later"}
    invite()
    work()
    assert not Job.objects.ready()
    assert b"Still trying" in browse(people.reviewer).get("/mail/").content
    smtp.refusals = {"QUIT": "421 Gone"}
    work()
    work()
    assert (len(smtp.taken), Job.objects.get().state, UnsentMail.objects.count()) == (1, State.DONE, 0)


def test_a_silent_server_is_tried_after_growing_waits_and_then_given_up(smtp, invite, settings, browse, people):
    invite()
    waits_min = []
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings.EMAIL_PORT, settings.EMAIL_TIMEOUT = silent.getsockname()[1], 0.05
        while Job.objects.unfinished():
            work()
            waits_min += [round((job.due_at - timezone.now()).total_seconds() / 60) for job in Job.objects.unfinished()]
    assert waits_min == [1, 5, 15, 60, 240, 720]
    page = browse(people.reviewer).get("/mail/").text
    assert "Never went" in page and "did not answer. It was tried 7 times" in page


def test_a_server_that_is_down_is_tried_again(smtp, invite, settings):
    settings.EMAIL_PORT = free_port()
    invite()
    work()
    assert "No connection" in UnsentMail.objects.get().cause
    assert Job.objects.get().state == State.WAITING


@pytest.mark.parametrize("command", ["RCPT", "DATA"])
def test_refused_mail_is_shown_to_its_own_staff_and_its_link_to_nobody(smtp, invite, command, browse, people, caplog):
    smtp.refusals = {command: "550 No"}
    User.objects.filter(pk=people.outsider.pk).update(is_operator=True)
    invite()
    links.send_reset(people.rival)
    work()
    assert [(job.state, job.arguments) for job in Job.objects.all()] == [(State.FAILED, {})] * 2

    ours, operators = (browse(user).get("/mail/").text for user in (people.reviewer, people.outsider))
    assert ("new@example.org" in ours, "rival@example.org" in ours, "code 550" in ours) == (True, False, True)
    assert ("new@example.org" in operators, "rival@example.org" in operators) == (False, True)
    for shown in (ours, operators, caplog.text):
        assert "/invitations/" not in shown and "/accounts/reset/" not in shown
    assert "1 email has not been sent" in browse(people.reviewer).get("/queue/").text


def test_staff_dismiss_only_their_own_mail_that_was_given_up(smtp, invite, browse, people):
    def is_dismissed(user):
        browse(user).post("/mail/", {"dismiss": Job.objects.get().pk})
        return not UnsentMail.objects.exists()

    invite()
    for refusal, user in (("451 Later", people.reviewer), ("550 No", people.outsider)):
        smtp.refusals = {"RCPT": refusal}
        work()
        assert not is_dismissed(user)
    assert is_dismissed(people.reviewer)


def test_mail_that_no_worker_takes_is_shown_after_a_while(smtp, invite, browse, people):
    invite()
    assert "no unsent mail" in browse(people.reviewer).get("/mail/").text
    UnsentMail.objects.update(queued_at=timezone.now() - datetime.timedelta(minutes=6))
    assert "No worker has tried it" in browse(people.reviewer).get("/mail/").text


def test_mail_gives_way_to_work_that_someone_waits_for(smtp, invite, people):
    invite()
    watched = running.enqueue(people.applicant, "Compute", troubled_jobs.succeed, "/")
    assert Job.objects.ready().first() == watched


def test_a_backup_keeps_the_list_of_unsent_mail_but_not_its_text(processes, smtp, invite, tmp_path):
    invite()
    processes.run("floodreview", "backup", backup := tmp_path / "backup.zip")
    with Processes(tmp_path / "new") as new:
        new.run("floodreview", "restore", backup)
        ask = "print(UnsentMail.objects.get().address, Job.objects.count())"
        assert "new@example.org 0" in new.run("floodreview", "manage", "shell", "-c", ask)
