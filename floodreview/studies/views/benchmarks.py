"""The applications whose surveys were tied to a benchmark."""

from collections import defaultdict
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from floodreview.accounts.models import SignedIn
from floodreview.studies.models import Application
from floodreview.ui.paging import page_of


def benchmarks(request: SignedIn) -> HttpResponse:
    """When a benchmark is corrected, these are the permits to look at again."""
    wanted = request.GET.get("benchmark", "").replace("\0", "").strip()[:300]
    submitted = Application.objects.visible_to(request.user).filter(submitted_revision__isnull=False)
    used: dict[str, Any] = defaultdict(list)
    if wanted:
        # The text of the file narrows the search. Only its benchmark decides.
        word = max("".join(c if c.isascii() and c.isalnum() else " " for c in wanted).split(), key=len, default="")
        for each in (
            submitted.filter(submitted_revision__study_json__icontains=word)
            .select_related("submitted_revision")
            .iterator(50)
        ):
            given = each.submitted_revision.study.site.paperwork  # type: ignore[union-attr]
            if wanted.casefold() in given.benchmark.casefold():
                used[f"{given.benchmark}, taken as {given.benchmark_ft} ft"].append(each.pk)
    found = submitted.filter(pk__in=[pk for pks in used.values() for pk in pks]).for_listing()
    context = {"wanted": wanted, "marks": [(mark, len(pks)) for mark, pks in used.items()]}
    return render(request, "studies/benchmarks.html", context | {"page": page_of(request, found)})
