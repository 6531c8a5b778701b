"""Flood zone determination letters, and their log."""

import hashlib
import io
import json
from typing import Annotated, Any

import shapely
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from pydantic import Field

from floodreview.accounts.models import User
from floodreview.communities.models import Community
from floodreview.jobs.models import Job, note_effect
from floodreview.jobs.running import RefusedError
from floodreview.lookups import access
from floodreview.lookups.drawing import small_map
from floodreview.lookups.models import Letter
from floodreview.lookups.places import Place, Where
from floodreview.parcels import land
from floodreview.parcels.answers import accepted_within
from floodreview.reports import issuing
from floodreview.reports.keys import current_key
from floodreview.reports.letter_facts import LETTER_FILE, LetterFacts
from floodreview.reports.pdf import Embedded, write_pdf
from floodreview.reports.signing import sign
from floodreview.ui.workbooks import write_sheet
from hydraulics.core.inputs import Text, ask
from hydraulics.maps.lookup import look_up

_REPLACED = "The community's map has just been replaced, so no letter was issued. Read the new answer, and try again."


class LetterRequest(Where):
    """Whom the letter is for, and one of `at`, `parcel` and `address`."""

    addressee: Annotated[Text, Field(min_length=1)] = ask(
        "Who asked for it",
        "Their name, and their firm or mailing address if you wish. It is printed on the letter, and kept in the log.",
    )
    edition: int | None = ask(
        "The map that you read", "A look-up's `edition`. If it has been replaced, no letter is issued.", default=None
    )


def issue(*, community: Community, actor: User, given: LetterRequest) -> Letter:
    if not access.is_staff(actor, community):
        raise PermissionDenied("Only the community's staff may issue a letter.")
    place = given.place(community)
    if (edition := land.map_of(community.pk)) and given.edition not in (None, edition.pk):
        raise RefusedError(_REPLACED)
    provisions = community.provisions(timezone.localdate())
    accepted = accepted_within(community.pk, place.shape)
    lookup = edition and look_up(land.atlas(edition), place.shape, community.rules, provisions, accepted)
    if not (edition and lookup and lookup.zone):
        raise RefusedError("The community's flood map does not cover this place, so no letter can give its zone.")
    facts = LetterFacts(
        community=community.name,
        place=str(place),
        geometry=json.loads(shapely.to_geojson(place.shape)),
        map_source=edition.source,
        map_imported_at=edition.imported_at,
        rules=community.rules,
        provisions=provisions,
        lookup=lookup,
    )
    letter = Letter(
        community=community,
        key=current_key(community),
        code=issuing.new_code(),
        issued_at=timezone.now(),
        edition=edition,
        parcel=place.parcel,
        place=facts.place,
        addressee=given.addressee,
        issued_by=actor,
        issuer_name=actor.name,
        datum=lookup.datum or "",
        panel=lookup.panel or "",
        panel_effective_on=lookup.map.panels[0].effective_on if lookup.panel else None,
        facts_json=facts.model_dump_json(),
        **lookup.model_dump(include={"zone", "floodway", "bfe_ft", "bfe_is_estimate", "depth_ft", "headline"}),
    )
    pdf = sign(lay_out(letter, facts, place), letter.key, "Flood zone determination letter of the community.")
    letter.sha256 = hashlib.sha256(pdf).hexdigest()
    with transaction.atomic():
        if land.map_of(community.pk) != edition:
            raise RefusedError(_REPLACED)
        note_effect(reverse("letter", args=[community.slug, letter.code]))
        letter.keep(pdf)
    return letter


def issue_in_job(job: Job, community: int, given: dict[str, Any]) -> str:
    letter = issue(community=Community.objects.get(pk=community), actor=job.user, given=LetterRequest.parse(given))
    job.message = f"{letter} is issued, and is in the log."
    return reverse("letter", args=[letter.community.slug, letter.code])


def lay_out(letter: Letter, facts: LetterFacts, place: Place) -> bytes:
    context = {
        "report": letter,
        "lookup": facts.lookup,
        "place": place,
        "role": letter.community.memberships.get(user=letter.issued_by).get_role_display(),
        "map": small_map(letter.edition, place, facts.lookup),
        "verify_url": letter.verify_url,
    }
    embedded = Embedded(LETTER_FILE, letter.facts_json, "The place, the rules, and what the map says there", "Source")
    return write_pdf("lookups/letter_pdf.html", context, [embedded])


def log_of(community: Community, words: str = "") -> QuerySet[Letter]:
    """The newest first."""
    letters = community.letters.select_related("parcel", "edition").defer("facts_json", "parcel__outline")
    for word in words.replace("\0", "").split()[:8]:
        code = word.lower().removeprefix("fz-")
        letters = letters.filter(Q(place__icontains=word) | Q(addressee__icontains=word) | Q(code__startswith=code))
    return letters


def workbook(community: Community) -> bytes:
    from openpyxl import Workbook

    book, written = Workbook(write_only=True), io.BytesIO()
    write_sheet(book, "Letters", map(_row, log_of(community).reverse().iterator(500)))
    book.save(written)
    return written.getvalue()


def _row(letter: Letter) -> dict[str, Any]:
    return {
        "Letter": letter.number,
        "Date": timezone.localdate(letter.issued_at),
        "Place": letter.place,
        "Parcel": letter.parcel and letter.parcel.number,
        "Panel": letter.panel,
        "Panel effective": letter.panel_effective_on,
        "Zone": letter.zone,
        "Floodway": "Yes" if letter.floodway else "No",
        "Base flood (ft)": letter.bfe_ft,
        "Estimated": None if letter.bfe_ft is None else "Yes" if letter.bfe_is_estimate else "No",
        "Datum": letter.datum_name,
        "Flood depth (ft)": letter.depth_ft,
        "Asked by": letter.addressee,
        "Issued by": letter.issuer_name,
        "Map": letter.edition.source,
        "Map imported": timezone.localdate(letter.edition.imported_at),
    }
