"""A model through the pages and the commands."""

import csv

import pytest
from click.testing import CliRunner
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from floodreview.cli import main
from floodreview.studies import assessing
from hydraulics.formats.models import export
from tests.examples import assessed, example, finding, plan_of, tutorial_sections
from tests.maps import zipped
from tests.models import opened, water_surfaces

TUTORIAL = [508.546, 503.956, 501.027]
NORMAL = {"kind": "normal", "slope": 0.0029}


def tutorial(**fields):
    return plan_of(tutorial_sections(), [3000], [NORMAL], split="points", **fields)


def study_of(plan, **flood):
    data = {key: value for key, value in example("backwater").items() if key not in ("sections", "discharge")}
    choices = {"method": "model", "datum": "NGVD29", "existing_plan": plan.name, "profile": plan.profiles[0]}
    return data | {"flood": choices | flood, "plans": [plan.model_dump()]}


def test_an_upload_is_computed_reviewed_and_exported(draft, browse, people, submit, blank_reports):
    application = draft(study_of(plan_of(tutorial_sections(), [10], [NORMAL])) | {"rules": "arizona"})
    client, step = browse(people.applicant), reverse("step-model", args=[application.pk])

    def upload(data):
        return client.post(step, {"upload": "", "files": SimpleUploadedFile("creek.zip", data)}, follow=True)

    archive = export("hec-ras", "creek", "Creek", [tutorial()])
    assert "not a whole zip file" in upload(archive[:-30]).text
    preview = upload(archive)
    assert "p01 test: 3 sections" in preview.text and "that you have now: test" in preview.text
    assert assessing.build_study(application).plans[0].name == "test"
    assert "1 plan read" in client.post(preview.request["PATH_INFO"], follow=True).text
    client.post(step, {"datum": "NGVD29", "existing_plan": "p01", "profile": "P0"})
    application.refresh_from_db()
    assert assessing.build_study(application).flood.existing_plan == "p01"

    submit(application)
    reviewer = browse(people.reviewer)
    assert "503.96" in reviewer.get(application.get_absolute_url()).text
    for kind, name in (("hec-ras", "out.zip"), ("hec-2", "out.dat")):
        data = b"".join(reviewer.get(reverse("model-export", args=[application.pk, 1, kind])))
        assert list(water_surfaces(opened({name: data}).plan()).values()) == pytest.approx(TUTORIAL, abs=0.01)


def test_findings_that_rest_on_what_is_not_computed_are_not_checked():
    assert finding(study_of(tutorial()), "lowest-floor").outcome == "meets"
    ice = [{"what": "Ice at section 450", "reach": 0, "section": "450"}]
    for id in ("lowest-floor", "rise"):
        assert finding(study_of(tutorial(omissions=ice)), id).outcome == "not-checked"


def test_a_floodway_is_judged_by_its_surcharge_and_a_section_left_out_is_named():
    def surcharge(start_ft):
        rules = [{"profile": 1, "station": name, "method": 4, "first": 0.5} for name in ("940", "0")]
        plan = plan_of(tutorial_sections(), [3000] * 2, [501.1, start_ft], reach={"encroachments": rules})
        return finding(study_of(plan, floodway_plan="test"), "floodway-surcharge")

    assert (surcharge(502.22).outcome, float(surcharge(502.22).value)) == ("fails", 1.12)
    assert "No encroachment is given at section 450" in surcharge(501.6).reason


def test_a_base_flood_other_than_the_one_named_so_is_flagged():
    plan = plan_of(tutorial_sections(), [1000, 3000], [NORMAL] * 2, profiles=["10 yr", "100 yr"])
    for profile, flagged in (("10 yr", True), ("100 yr", False)):
        codes = {warning.code for warning in assessed(study_of(plan, profile=profile)).results.warnings}
        assert ("other-base-flood" in codes) == flagged


def test_the_commands_convert_a_model_and_print_its_profile(tmp_path):
    (project := tmp_path / "creek.zip").write_bytes(export("hec-ras", "creek", "Creek", [tutorial()]))
    deck = str(tmp_path / "creek.dat")
    assert CliRunner().invoke(main, ["export", str(project), deck]).exit_code == 0
    rows = csv.DictReader(CliRunner().invoke(main, ["profile", deck, "--csv"]).stdout.splitlines())
    assert [float(row["wse_ft"]) for row in rows] == pytest.approx(TUTORIAL, abs=0.01)


def test_the_user_is_asked_which_of_two_projects_is_the_existing_one(draft, browse, people):
    application = draft(study_of(tutorial()) | {"rules": "arizona"})
    client, step = browse(people.applicant), reverse("step-model", args=[application.pk])
    project = export("hec-ras", "creek", "Creek", [tutorial()])
    archive = zipped({f"{age}/{'long name ' * 8}.zip": project for age in ("old", "new")})
    preview = client.post(step, {"upload": "", "files": SimpleUploadedFile("job.zip", archive)}, follow=True)
    choices = client.post(preview.request["PATH_INFO"], follow=True).context["form"].fields["existing_plan"].choices
    assert [label[:4] for _, label in choices] == ["Choo", "old/", "new/"]
