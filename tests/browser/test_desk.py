"""One application across the desk: upload, comment, revision, comparison, seal, approval and as-built closing."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import openpyxl
import pypdf
from django.utils import timezone
from playwright.sync_api import expect

from floodreview.reports.verification import verify
from hydraulics.formats.models import export
from hydraulics.study.document import Study
from hydraulics.study.plans import plans_to_export
from tests.browser.checklist import answer_checklist
from tests.browser.steps import account, fill, press
from tests.examples import assessed, example
from tests.signers import key_file, seal_png, sign_elsewhere

# The QUICK-2 tutorial's base flood at section 450 is 503.96 ft, at critical depth. The raised floor clears its energy.
LOW_FT, RAISED_FT = 503.46, 505.5


def tutorial_model():
    data = example("backwater") | {"buildings": []}
    return export("hec-ras", "creek", "Creek", plans_to_export(Study.parse(data), assessed(data).results))


def apart(function, *arguments):
    """pyHanko and Playwright each want the thread's event loop."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(function, *arguments).result()


def choose(page, label, name, content):
    page.get_by_label(label).set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def download(page, link, path):
    with page.expect_download() as started:
        page.get_by_role("link", name=link).click()
    started.value.save_as(path)
    return path


def test_from_upload_to_as_built_closing(new_server, new_page, look, tmp_path):
    address, folder = new_server, Path(os.environ.get("FLOODREVIEW_SCREENSHOTS", tmp_path))
    official = new_page(address)
    fill(official, account("Administrator") | {"Community name": "River County", "Rule set": "nfip"})
    press(official, "Finish setting up")

    page = new_page(address)
    press(page, "Register")
    fill(page, account("Engineer"))
    press(page, "Create my account")
    press(page, "New application")
    fill(page, {"Project title": "Creek house", "Parcel number": "12-345"})
    press(page, "Start")
    fill(page, {"Flood zone": "A", "Vertical datum": "NAVD88", "FEMA floodway": "none"})
    fill(page, {"Area of the development (acres)": 2})
    press(page, "Save and continue")
    page.get_by_text("HEC-RAS or HEC-2 model").click()
    press(page, "Save and continue")
    choose(page, "Model files", "creek.zip", tutorial_model())
    press(page, "Upload")
    fill(page, {"The model's vertical datum": "NAVD88", "Profile of the base flood": "100-year"})
    press(page, "Save and continue")
    press(page, "Add a building")
    fill(page, {"Name": "House", "Use": "residential", "Lowest floor elevation (ft)": LOW_FT})
    fill(page, {"Left edge: station on that section (ft)": 160, "Right edge: station on that section (ft)": 200})
    fill(page, {"Nearest cross section": "450"})
    press(page, "Save the building")
    press(page, "Continue")
    answer_checklist(page, LOW_FT)
    press(page, "Continue to sign")
    look(page, "desk-seal-or-attest")
    page.get_by_text("I prepared this study").click()
    press(page, "Attest and submit")

    press(official, "Review queue")
    press(official, "Creek house")
    press(official, "Comment on Lowest floor: House")
    fill(official, {"Comment": "Is this the slab or the garage?"})
    press(official, "Add a comment")
    look(official, "desk-review")
    press(official, "Request changes")
    assert "Raise the lowest floor to 503.96 ft" in official.get_by_label("What must change").input_value()
    look(official, "desk-request")
    press(official, "Request changes")

    page.reload()
    press(page, "Reply")
    fill(page, {"Comment": "The slab. I will raise it."})
    look(page, "desk-comment")
    press(page, "Add a comment")
    press(page, "Revise the study")
    press(page, "Change the buildings or fill")
    press(page, "Edit House")
    fill(page, {"Lowest floor elevation (ft)": RAISED_FT})
    press(page, "Save the building")
    press(page, "Check and submit")
    press(page, "Continue to sign")
    press(page, "Seal the study")
    fill(page, {"Licensed in": "Arizona", "License number": "00000", "License expires on": "2099-03-31"})
    choose(page, "Image of your seal", "seal.png", seal_png())
    page.get_by_text("This study was prepared by me").click()
    look(page, "desk-seal")
    press(page, "Make the report to sign")
    look(page, "desk-sign")
    signed = apart(
        sign_elsewhere, download(page, "Download the report to sign", folder / "to-sign.pdf").read_bytes(), key_file()
    )
    choose(page, "The signed PDF", "signed.pdf", signed)
    press(page, "Upload and submit")
    expect(page.get_by_text("is sealed and submitted")).to_be_visible()

    official.reload()
    expect(official.locator(".thread li").last).to_contain_text("The slab. I will raise it.")
    assert download(official, "Study report (PDF)", folder / "sealed.pdf").read_bytes() == signed
    press(official, "What changed since revision 1")
    expect(official.locator("tr[data-change]").filter(has_text="Lowest floor")).to_contain_text(str(LOW_FT))
    official.go_back()
    press(official, "Place on a stream")
    fill(official, {"Stream": "Tutorial Creek", "Station of the site (ft)": 2450})
    press(official, "Place on a stream")
    expect(official.locator(".verdict")).to_contain_text("Meets every criterion")
    press(official, "Approve")
    press(official, "Approve")
    determination = download(official, "Determination (PDF)", folder / "determination.pdf")
    summary = " ".join(pypdf.PdfReader(determination).pages[0].extract_text().split())
    assert all(words in summary for words in ("Permit FP-", "sealed by Engineer, Civil engineer, Arizona no. 00000"))
    assert apart(verify, determination.read_bytes()).problems == apart(verify, signed).problems == []

    page.reload()
    for built_ft, words in ((503.95, "0.01 ft below"), (505.48, "0.02 ft lower than the plans")):
        press(page, "Give as-built elevations")
        fill(page, {"Certified by": "Surveyor, Arizona no. 00001", "Surveyed on": timezone.localdate()})
        fill(page, {"Vertical datum": "NAVD88", "Lowest floor: House (ft)": built_ft})
        choose(page, "Elevation certificate", "certificate.pdf", b"The certificate")
        press(page, "Give as-built elevations")
        expect(page.locator(".permit")).to_contain_text(words)
    official.reload()
    press(official, "Close the permit")
    look(official, "desk-close")
    press(official, "Close the permit")
    expect(official.locator(".permit .status")).to_have_text("Closed")
    look(official, "desk-closed")

    press(official, "Permits")
    look(official, "desk-register")
    register = openpyxl.load_workbook(download(official, "Download the whole register", folder / "register.xlsx"))
    assert dict(zip(*register["Elevations"].values, strict=True))["As built (ft)"] == 505.48
    press(official, "Accepted flood elevations")
    expect(official.get_by_role("row", name="Creek house")).to_contain_text("503.96")
    look(official, "desk-library")
