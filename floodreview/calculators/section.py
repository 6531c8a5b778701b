from typing import Annotated, Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from pydantic import Field

from floodreview.calculators.calculator import Calculator
from floodreview.ui.forms import InputsForm, MethodChooser, Option
from hydraulics.core.errors import FieldError
from hydraulics.profiles.floodway import ADMINISTRATIVE_FLOODWAY
from hydraulics.profiles.rating import Question, rate_section
from hydraulics.sections.shapes import Circle, Rectangle, Trapezoid, Vee
from hydraulics.sections.survey import Survey
from hydraulics.sections.uniform import NORMAL_DEPTH

_CHANNELS = (
    Option(Survey, "Surveyed ground"),
    Option(Trapezoid, "Trapezoid"),
    Option(Rectangle, "Rectangle"),
    Option(Vee, "V-shaped"),
    Option(Circle, "Circular pipe"),
)


class SectionQuestion(Question):
    channel: Survey | Annotated[Trapezoid | Rectangle | Vee | Circle, Field(discriminator="method")]


def section(request: HttpRequest) -> HttpResponse:
    chooser, form = MethodChooser(_CHANNELS, request, {"method": "survey"}), InputsForm(Question, request)
    context: dict[str, Any] = {"title": "One cross section", "question": "Shape", "chooser": chooser, "form": form}
    if (channel := chooser.value()) and form.is_valid():
        from hydraulics.plots.sections import rating_svg, section_svg

        try:
            rated = rate_section(channel, form.value)
        except FieldError as error:
            form.refuse(str(error.path[0]), str(error))
        else:
            crop_ft = None if isinstance(channel, Survey) else max(rated.rating[-1].wse_ft, rated.eg_ft)
            context |= {
                "rated": rated,
                "svg": section_svg(channel.section(), rated.flow, floodway=rated.floodway, up_to_ft=crop_ft),
                "rating_svg": rating_svg(rated.rating, rated.flow),
                "methods": [NORMAL_DEPTH, ADMINISTRATIVE_FLOODWAY] if rated.floodway else [NORMAL_DEPTH],
            }
    return render(request, "calculators/section.html", context)


CALCULATORS = (
    Calculator(
        "section",
        "One cross section",
        "Normal and critical depth, capacity, rating curve and floodway.",
        section,
        SectionQuestion,
        lambda given: rate_section(given.channel, given),
    ),
)
