"""Uses all that a server holds, as its people would, and saves its first report to the file named.

Run as a process on that server's data. It prints what it found, as JSON.
"""

import hashlib
import io
import json
import sys
from pathlib import Path

import pypdf

from floodreview import home
from hydraulics import __version__
from hydraulics.study.document import fingerprint


def check_assessments(revision, get):
    """It keeps the findings that it was frozen with. If it awaits a decision, it also has today's."""
    application, stored = revision.application, json.loads(revision.assessment_json)
    frozen, current = (
        get(f"/api/v1/applications/{application.pk}/{route}/?revision={revision.number}")
        for route in ("assessment", "current-assessment")
    )
    assert all(then.items() <= now.items() for then, now in zip(stored["findings"], frozen["findings"], strict=True))
    if application.status in ("submitted", "changes-requested"):
        assert current["results"]["engine_version"] == __version__ and current["facts"]["seal"]
    else:
        assert current["results"]["engine_version"] == revision.engine_version


def use(first_report):
    from django.test import Client

    from floodreview.reports import signing
    from floodreview.reports.models import Report, SigningKey
    from floodreview.studies.models import Application

    def opened(user, address):
        client = Client(headers={"Host": "localhost"})
        client.force_login(user)
        response = client.get(address, follow=True)
        assert response.status_code == 200, address
        return response.getvalue()

    found = {}
    for application in Application.objects.order_by("pk"):
        opened(application.applicant, f"/api/v1/applications/{application.pk}/")
        found[application.number] = {"title": application.title, "status": application.status}
        found[application.number]["history"] = [event.verb for event in application.events.all()]
        for revision in application.revisions.all():
            opened(application.applicant, revision.get_absolute_url())
            assert fingerprint(revision.study.to_json()) == revision.sha256
            check_assessments(revision, lambda route, user=application.applicant: json.loads(opened(user, route)))
            found[application.number][str(revision)] = [revision.sha256, revision.assessment.verdict]
    for report in Report.objects.reverse():
        pdf = opened(report.revision.application.applicant, f"/reports/{report.code}.pdf")
        opened(report.revision.application.applicant, report.get_absolute_url())
        found[report.code] = hashlib.sha256(pdf).hexdigest()
        first_report.write_bytes(pdf)

    writer, blank = pypdf.PdfWriter(), io.BytesIO()
    writer.add_blank_page(612, 792)
    writer.write(blank)
    for key in SigningKey.objects.exclude(private_key_pem=""):
        signing.sign(blank.getvalue(), key, "The key still opens.")
    return found


def decide():
    """Approves what has waited longest, as a program that knows nothing of later versions would."""
    from floodreview.reviews import services
    from floodreview.studies.models import Application

    application = Application.objects.in_queue_order().first()
    administrator = application.community.memberships.get(role="administrator").user
    given = services.Approval(revision=application.submitted_revision.number, reasons="A sealed copy is on file.")
    services.approve(application=application, actor=administrator, given=given)
    assert application.submitted_revision.decided.assessment.results.engine_version == __version__


def give_codes(key, recovery_code):
    from django_otp.oath import totp

    from floodreview.accounts import second_factor
    from floodreview.accounts.models import User

    for code in (f"{totp(bytes.fromhex(key)):06d}", recovery_code):
        assert second_factor.accepts(User.objects.get(pk=1), code), code


if __name__ == "__main__":
    home.open_data()
    print(json.dumps(use(Path(sys.argv[1])), indent=1))
