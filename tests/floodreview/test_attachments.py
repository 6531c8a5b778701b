import hashlib

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from floodreview.jobs.running import RefusedError
from floodreview.reviews import services
from floodreview.studies import attachments
from floodreview.studies.models import Attachment

pytestmark = pytest.mark.usefixtures("blank_reports")


def attach(application, actor, name="plan.pdf"):
    return attachments.attach(application=application, actor=actor, upload=SimpleUploadedFile(name, b"drawing"))


def test_an_upload_comes_back_as_bytes_to_save_and_never_as_a_page(draft, browse, people):
    client, page = browse(people.applicant), b"<h1>Site plan</h1>"
    address = reverse("attachments", args=[draft().pk])
    upload = SimpleUploadedFile("plán <1>.html", page, "text/html")
    assert client.post(f"{address}?next=//example.org/", {"file": upload, "topic": "Anchoring"}).url == address
    attachment = Attachment.objects.get()
    assert (attachment.sha256, attachment.topic) == (hashlib.sha256(page).hexdigest(), "Anchoring")
    assert "plán &lt;1&gt;.html" in client.get(address).text
    response = client.get(attachment.get_absolute_url())
    assert (response.getvalue(), response["Content-Type"]) == (page, "application/octet-stream")
    assert response["Content-Disposition"].startswith("attachment;")


@pytest.mark.parametrize(("size", "words"), [(0, "is empty"), (1_000_001, "larger than 1 MB")])
def test_an_empty_or_huge_file_is_refused(draft, browse, people, monkeypatch, size, words):
    monkeypatch.setattr(attachments, "MOST_MB", 1)
    upload = SimpleUploadedFile("a.pdf", b"x" * size)
    assert words in browse(people.applicant).post(reverse("attachments", args=[draft().pk]), {"file": upload}).text
    assert not Attachment.objects.exists()


def test_staff_see_a_drafts_files_once_it_is_submitted_and_then_they_stay(draft, submit, browse, people):
    application = draft()
    sent, mistake = attach(application, people.applicant), attach(application, people.applicant, "wrong.pdf")
    attachments.remove(attachment=mistake, actor=people.applicant)
    submit(application)
    given = services.ChangeRequest(revision=1, reasons="More")
    services.request_changes(application=application, actor=people.reviewer, given=given)
    unsent = attach(application, people.applicant)

    def opens(user):
        return [browse(user).get(each.get_absolute_url()).status_code == 200 for each in (sent, mistake, unsent)]

    assert opens(people.applicant) == [True, False, True]
    assert opens(people.reviewer) == [True, False, False]
    assert opens(people.rival) == opens(people.outsider) == [False] * 3
    with pytest.raises(RefusedError, match="part of the record"):
        attachments.remove(attachment=sent, actor=people.applicant)
    with pytest.raises(PermissionDenied):
        attach(application, people.rival)
