import io
from types import SimpleNamespace

import pypdf
import pytest
from django.test import Client

from floodreview.accounts.models import User
from floodreview.communities.models import Role
from floodreview.communities.services import create_community, set_role
from floodreview.reviews import services
from floodreview.studies import drafts
from hydraulics.study.document import Study
from tests.examples import example
from tests.processes import Processes, Redis


@pytest.fixture
def people(db):
    names = ("applicant", "rival", "reviewer", "administrator", "outsider")
    return SimpleNamespace(
        **{
            name: User.objects.create_user(email=f"{name}@example.org", name=name.title(), password=name)
            for name in names
        }
    )


@pytest.fixture
def county(people):
    """An Arizona community. The outsider administers another."""
    create_community(name="Elsewhere", rules="nfip", administrator=people.outsider)
    community = create_community(name="Test County", rules="arizona", administrator=people.administrator)
    set_role(community=community, user=people.reviewer, role=Role.REVIEWER)
    return community


@pytest.fixture
def browse():
    def signed_in(user):
        client = Client()
        client.force_login(user)
        return client

    return signed_in


@pytest.fixture
def draft(people, county):
    def make(data=None, applicant=people.applicant):
        study = Study.parse(data or example("published"))
        return drafts.import_study(applicant=applicant, community=county, study=study)

    return make


@pytest.fixture
def submit():
    def freeze_and_submit(application):
        revision = services.freeze(application=application, actor=application.applicant)
        given = services.Attestation(revision=revision.number, attest=True)
        services.submit(application=application, actor=application.applicant, given=given)
        return application

    return freeze_and_submit


@pytest.fixture
def blank_reports(monkeypatch):
    """Skips the layout of PDFs, which takes seconds, where a test is about something else. They are still signed."""
    writer, pdf = pypdf.PdfWriter(), io.BytesIO()
    writer.add_blank_page(612, 792)
    writer.write(pdf)
    monkeypatch.setattr("floodreview.reports.issuing.render_pdf", lambda *args, **context: pdf.getvalue())
    monkeypatch.setattr("floodreview.lookups.letters.lay_out", lambda *args: pdf.getvalue())


@pytest.fixture
def processes(transactional_db, settings):
    """Starts real processes on the test's own database and files. Jobs are left for them to run."""
    settings.JOBS_INLINE = False
    with Processes.sharing_the_database() as started:
        yield started


@pytest.fixture
def redis(processes):
    """The broker of those processes."""
    with Redis() as server:
        processes.environment["FLOODREVIEW_BROKER_URL"] = server.url
        yield server
