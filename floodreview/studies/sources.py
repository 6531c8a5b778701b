"""The box above the discharge methods, which fills their fields from a StreamStats report or an Atlas 14 table."""

from collections.abc import Collection, Mapping, Sequence
from copy import copy
from typing import Any

from django import forms
from django.http import HttpRequest

from floodreview.ui.forms import MethodChooser, Option, as_typed, posted
from floodreview.ui.tables import TableField
from hydraulics.core.errors import InputError
from hydraulics.formats.sources import Offer, Source, read_source

_BUTTON = "source-offer"


class SourceForm(forms.Form):
    """Reading a file or taking one of its offers only draws the page again, for the user to check and save."""

    text = TableField(
        label="StreamStats report or NOAA Atlas 14 table",
        help_text="The CSV download of either, whole. You choose what to use after it is read.",
        required=False,
        rows=3,
    )
    source: Source | None = None

    def __init__(self, request: HttpRequest, methods: Collection[str], *, alone: bool = False) -> None:
        """`methods` are those on the page. The fields of one that is `alone` there have no prefix."""
        super().__init__(posted(request), request.FILES or None, prefix="source")
        self.methods, self.alone, self.is_pressed = methods, alone, _BUTTON in request.POST
        self.is_valid()
        offers = self.source.offers if self.source else []
        # An offer is known by its words, so that a button from before the box was changed takes nothing.
        self.offers = {
            f"{each.title} {each.detail}": each for each in offers if any(map(each.by_method().get, methods))
        }
        self.taken = self.offers.get(request.POST.get(_BUTTON, ""))
        self.request = self._filled(request, self.taken) if self.taken else request

    def clean_text(self) -> str:
        text = self.cleaned_data["text"]
        if text or self.is_pressed:
            try:
                self.source = read_source(text)
            except InputError as error:
                raise forms.ValidationError(str(error) if text else "Choose a file, or paste its text.") from None
        return text

    def chooser(
        self, options: Sequence[Option], stored: Mapping[str, Any], set_aside: Mapping[str, Any] | None = None
    ) -> MethodChooser:
        """The methods' forms, with any offer that was taken. A file may be read before a method is chosen."""
        chooser = MethodChooser(options, self.request, stored, set_aside)
        if self.is_pressed:
            chooser.error = ""
        return chooser

    def _filled(self, request: HttpRequest, offer: Offer) -> HttpRequest:
        """The request as if the offer's values had been typed."""
        typed = request.POST.copy()
        if offer.method:
            typed["method"] = offer.method
        for method, values in offer.by_method().items():
            if method in self.methods:
                for name, value in values.items():
                    typed[name if self.alone else f"{method}-{name}"] = "" if value is None else str(as_typed(value))
        filled = copy(request)
        filled.POST = typed  # type: ignore[assignment]
        return filled
