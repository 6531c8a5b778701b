import io
import re

import pypdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.template.loader import render_to_string
from django.urls import reverse

from floodreview.jobs.models import Job
from floodreview.reports.unsigned import make_unsigned
from floodreview.studies import assessing, attachments
from floodreview.studies.presentation import Presentation
from hydraulics.core.errors import InputError
from tests.cases import at, bridge, culvert, documented, permit, road, with_paperwork
from tests.examples import house, level_3

BENCHES = "0,130\n0,104\n200,104\n200,100\n220,100\n220,104\n420,104\n420,130"


def in_arizona(study, **site):
    return at(study, parcel="1-2", **site) | {"rules": "arizona"}


def text(response):
    assert response.status_code == 200
    return response.content.decode()


@pytest.mark.parametrize(
    ("slug", "typed", "words"),
    [
        ("published-profile", {"profile": "0,1501\n500,1503", "distance_ft": 350, "source": "FIS"}, "1502.40 ft"),
        ("zone-ao", {"depth_ft": 2, "highest_grade_ft": 1850, "rules": "arizona"}, "1853.00 ft or higher"),
        ("zone-ao", {"depth_ft": 1852, "highest_grade_ft": 1850}, "not an elevation"),
        ("above-grade", {"highest_grade_ft": 1850, "rules": "nfip"}, "1852.00 ft or higher"),
        ("above-grade", {"highest_grade_ft": 1850, "rules": "arizona"}, "may not be used"),
        (
            "contour",
            {
                "water": "lake",
                "interval_ft": 10,
                "first_edge_ft": 280,
                "second_edge_ft": 283,
                "follows_contours": "yes",
                "source": "Quad",
            },
            "285.00 ft",
        ),
        (
            "burkham",
            {"controls": "4,0.05,0.008,7,124", "bed": "0,13\n100,13.8", "distance_ft": 0, "q_cfs": 12600},
            "11.40 ft deep",
        ),
        ("roughness", {"material": "earth", "irregularity": "minor"}, "n is 0.025"),
        ("allowable-headwater", {"invert_ft": 100, "rise_ft": 4, "subgrade_ft": 90}, "below the top of the barrel"),
        ("pier-scour", {"width_ft": 7.3, "nose": "round", "depth_ft": 11.5, "velocity_fps": 9}, "13.58 ft"),
        ("headwater", {"q_cfs": 500}, "This field is required"),
    ],
)
def test_a_calculator_answers_or_says_what_is_wrong(browse, people, slug, typed, words):
    assert words in text(browse(people.applicant).post(reverse(f"calculator-{slug}"), typed))


def test_the_headwater_calculator(browse, people):
    typed = {"q_cfs": 500, "slope": 0.002, "road": "0,110\n420,110"}
    typed |= {f"culvert0-{name}": value for name, value in culvert()["culverts"][0].items()}
    for place in ("below", "site"):
        section = {"points": BENCHES, "left_bank_ft": 200, "right_bank_ft": 220, "n_channel": 0.03}
        typed |= {f"{place}-{name}": value for name, value in section.items()}
    assert "the headwater governs" in text(browse(people.applicant).post(reverse("calculator-headwater"), typed))


def test_the_guide_uses_the_communitys_own_freeboard(browse, people, county):
    client = browse(people.administrator)
    amendment = {"value": 2, "citation": "Code 14", "effective": "2020-01-01"}
    client.post(reverse("community-amend", args=[county.slug, "freeboard_ft"]), amendment)
    asked = {"community": county.pk, "zone": "A", "area_sqmi": 17, "county": "Cochise", "acres": 1}
    assert "16.38 ft" in text(client.post(reverse("calculator-guide"), asked))
    assert "County is split" in text(client.post(reverse("calculator-guide"), asked | {"county": "Apache"}))


def test_evidence_counts_only_while_it_is_attached(draft, browse, people):
    claimed = {"watercourse-notice": {"answer": "yes", "attachment": "never-uploaded.pdf"}}
    application = draft(with_paperwork(in_arizona(permit(), alters_watercourse=True), checklist=claimed))

    def attached():
        application.refresh_from_db()
        return assessing.build_study(application).site.paperwork.checklist["watercourse-notice"].attachment

    assert not attached()
    typed = {"watercourse-notice-answer": "yes", "watercourse-notice-file": SimpleUploadedFile("letter.txt", b"Notice")}
    assert browse(people.applicant).post(reverse("step-checklist", args=[application.pk]), typed).status_code == 302
    assert attached().startswith("letter.txt (SHA-256 ")
    attachments.remove(attachment=application.attachments.get(), actor=people.applicant)
    assert not attached()


def test_saving_the_site_keeps_its_checklist_and_road_design(draft, browse, people):
    application, client = draft(documented(in_arizona(road(culvert())))), browse(people.applicant)
    drain = {"drain-gutter_cfs": 1, "drain-grade": 0.01, "drain-cross_slope": 0.02}
    assert "required" in text(client.post(reverse("step-road", args=[application.pk]), {"drain-gutter_cfs": 1}))
    client.post(reverse("step-road", args=[application.pk]), {"subgrade_ft": 109, **drain})
    client.post(
        reverse("step-site", args=[application.pk]), {"zone": "A", "datum": "NAVD88", "project": "road-crossing"}
    )
    application.refresh_from_db()
    site = assessing.build_study(application).site
    assert (site.road.subgrade_ft, site.road.drain.grade, site.paperwork.benchmark) == (109, 0.01, "BM 1")


def test_the_permits_that_used_a_benchmark_are_listed(draft, submit, browse, people, blank_reports):
    study = in_arizona(permit())
    used = submit(draft(with_paperwork(study, benchmark="Cañón BM 7", benchmark_ft=110)))
    submit(draft(with_paperwork(study | {"title": "Near BM 7"}, benchmark="BM 8")))
    for user, expected in ((people.reviewer, [used]), (people.outsider, [])):
        assert list(browse(user).get(reverse("benchmarks"), {"benchmark": "bm 7"}).context["page"]) == expected


def filled(application, form):
    job = Job.objects.create(user=application.applicant, arguments={})
    make_unsigned(job, application.pk, form)
    return " ".join(pypdf.PdfReader(io.BytesIO(job.output.read())).pages[0].extract_text().split())


def test_the_worksheet_is_filled_from_the_study(draft):
    words = filled(
        draft(with_paperwork(in_arizona(permit(lowest_grade_ft=98.5)), map_panel="0450F")), "zone-a-worksheet"
    )
    assert all(each in words for each in ("Test County", "0450F", "Profile 12P", "100.00 ft", "98.50 ft"))


def test_a_no_rise_certificate_is_made_only_with_no_rise(draft):
    study = in_arizona(level_3(buildings=[house()]), zone="AE", mapped_floodway="inside")
    with pytest.raises(InputError, match="shows no rise"):
        filled(draft(study), "no-rise-certificate")
    study["discharge"]["q_cfs"] = 300  # which stays in the channel
    with pytest.raises(InputError, match="shows no rise"):  # in a floodway it takes the floodway run too
        filled(draft(study), "no-rise-certificate")
    study["flood"]["floodway"] = True
    words = " ".join(filled(draft(study), "no-rise-certificate").split())
    assert all(each in words for each in ("and none in the floodway run", "Floodway width"))
    assert re.search(r"1 \(work\) 300 (\S+) \1 0.00 (\S+) \2 0.00 20.00 20.00", words)


def test_a_road_projects_results_follow_itds_outline(draft):
    application = draft(in_arizona(road(bridge(), bed_d50_mm=1, existing="A <b>ford</b>")))
    study = assessing.build_study(application)
    page = render_to_string(
        "results/road.html", {"shown": Presentation(study, assessing.assess_draft(application, study))}
    )
    assert all(
        each in page for each in ("A. Existing structure", "A &lt;b&gt;ford", "Pier scour: Froude", "G. Hydraulic")
    )
