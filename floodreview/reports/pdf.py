"""Unsigned PDFs. A study's has its study file, facts and results embedded. Needs no database."""

import atexit
import threading
from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import unquote

import segno
from django.conf import settings
from django.template.loader import render_to_string

from floodreview.reports.verification import ASSESSMENT_FILE, FACTS_FILE, STUDY_FILE
from floodreview.studies.presentation import Presentation
from hydraulics.study.facts import Facts

# Past these, a report would run to hundreds of pages. The embedded study file always holds everything.
_MOST_PLOTTED_SECTIONS = 60
_MOST_PRINTED_POINTS = 60

# Pango's font map is not safe to share between threads.
_LOCK = threading.Lock()


class Embedded(NamedTuple):
    name: str
    text: str
    description: str
    relationship: str


def render_pdf(shown: Presentation, template: str = "preliminary", **context: Any) -> bytes:
    sections = shown.results.all_sections
    at_work = {index for index, section in enumerate(sections) if section.altered} | {shown.site_index}
    plotted = [
        i for i in range(len(sections)) if len(sections) <= _MOST_PLOTTED_SECTIONS or at_work & {i - 1, i, i + 1}
    ]
    two_panels = {
        index for index in at_work if sections and sections[index].altered and sections[index].proposed_passage
    }
    context |= {
        "shown": shown,
        "views": [
            shown.section_view(index, small=len(plotted) > 4 and index not in two_panels)
            for index in plotted[:_MOST_PLOTTED_SECTIONS]
        ],
        "most_points": _MOST_PRINTED_POINTS,
        "points_left_out": any(len(each.points) > _MOST_PRINTED_POINTS for each in shown.study.sections),
    }
    facts = shown.assessment.facts or Facts()
    files = (
        Embedded(STUDY_FILE, shown.study.to_json(), "Every input", "Source"),
        Embedded(FACTS_FILE, facts.model_dump_json(exclude_none=True), "What the office knew of the site", "Source"),
        Embedded(ASSESSMENT_FILE, shown.assessment.model_dump_json(), "The results and findings", "Data"),
    )
    return write_pdf(f"reports/{template}.html", context, files)


def write_pdf(template: str, context: dict[str, Any], files: Iterable[Embedded]) -> bytes:
    import weasyprint

    if "verify_url" in context:
        context["qr"] = segno.make(context["verify_url"], error="m").svg_data_uri(border=0, omitsize=True)
    attachments = [
        weasyprint.Attachment(string=text.encode(), name=name, description=description, relationship=relationship)
        for name, text, description, relationship in files
    ]
    html = render_to_string(template, context)
    with _LOCK:
        document = weasyprint.HTML(string=html, url_fetcher=_own_files())
        return document.write_pdf(attachments=attachments, **_style())


def _own_files() -> Any:
    """A fetcher that reads our static files and `data:` addresses, and nothing else."""
    from weasyprint.urls import URLFetcher

    static = (settings.ASSETS / "static").as_uri() + "/"

    class OwnFiles(URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:
            if not (url.startswith("data:") or (url.startswith(static) and ".." not in unquote(url[len(static) :]))):
                raise ValueError(f"A report may not read {url}")
            return super().fetch(url, headers)

    return OwnFiles(fail_on_errors=True)


@cache
def _style() -> dict[str, Any]:
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    fonts, folder = FontConfiguration(), settings.ASSETS / "static" / "css"
    sheets = [CSS(folder / name, font_config=fonts, url_fetcher=_own_files()) for name in ("results.css", "report.css")]
    atexit.register(_style.cache_clear)  # The fonts' temporary folder is removed while Python still can.
    return {"stylesheets": sheets, "font_config": fonts}
