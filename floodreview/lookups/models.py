from django.conf import settings
from django.db import models
from django.utils import timezone

from floodreview.communities.models import Community
from floodreview.parcels import land
from floodreview.parcels.models import MapEdition, Parcel
from floodreview.permits.models import Permit
from floodreview.reports.certificates import Signer
from floodreview.reports.letter_facts import LETTER_FILE, LetterFacts
from floodreview.reports.models import Issued, SigningKey, Standing
from floodreview.studies.models import Status
from hydraulics.core.dates import in_words
from hydraulics.core.datums import DATUMS


class Letter(Issued):
    """A flood zone determination letter. It copies out its answer, so that the log need open no facts."""

    noun, described_in = "flood zone determination letter", "lookups/letter_particulars.html"

    community = models.ForeignKey(Community, models.PROTECT, related_name="letters")
    key = models.ForeignKey(SigningKey, models.PROTECT, related_name="+")
    edition = models.ForeignKey(MapEdition, models.PROTECT, related_name="+")
    parcel = models.ForeignKey(Parcel, models.PROTECT, null=True, related_name="letters")  # for a point, the one there
    place = models.CharField(max_length=500)  # in words
    addressee = models.CharField(max_length=300)
    issued_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    issuer_name = models.CharField(max_length=120)  # as it was then
    zone = models.CharField(max_length=10)
    floodway = models.BooleanField()
    bfe_ft = models.FloatField(null=True)
    bfe_is_estimate = models.BooleanField()
    depth_ft = models.FloatField(null=True)
    datum = models.CharField(max_length=20, blank=True)
    panel = models.CharField(max_length=80, blank=True)
    panel_effective_on = models.DateField(null=True)
    headline = models.TextField()
    facts_json = models.TextField()  # a `LetterFacts`

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Letter {self.number}"

    @property
    def number(self) -> str:
        """From its code, since it is printed before the letter is saved. It is too short to open the public page."""
        return f"FZ-{self.code[:8].upper()}"

    @property
    def filename(self) -> str:
        return f"{self.number}-flood-zone-letter.pdf"

    @property
    def datum_name(self) -> str:
        return DATUMS.get(self.datum, "")

    @property
    def signer(self) -> Signer:
        return self.key.signer

    @property
    def embedded(self) -> dict[str, bytes]:
        return {LETTER_FILE: self.facts_json.encode()}

    @property
    def standing(self) -> Standing:
        if revoked := self._revoked_permit():
            return Standing(
                "warning",
                "A study that it relied on no longer stands",
                f"It gave best available data from the study accepted with permit {revoked}, which has since been "
                "revoked. Do not rely on that part of it. Ask for a new letter.",
            )
        now = land.map_of(self.community_id)
        if now is None or now.pk == self.edition_id:
            return Standing("success", "Its map is still in force", "The community uses the same map today.")
        replaced = f"The community's present map dates from {in_words(timezone.localdate(now.imported_at))}."
        return Standing(
            "warning", "Its map has been replaced", f"{replaced} The answer may differ. Ask for a new letter."
        )

    def _revoked_permit(self) -> str | None:
        relied_on = [each.permit for each in LetterFacts.model_validate_json(self.facts_json).lookup.map.accepted]
        revoked = Permit.objects.filter(number__in=relied_on, application__status=Status.REVOKED)
        return revoked.values_list("number", flat=True).first()


class Tally(models.Model):
    """How many requests one client has made in one minute. Its address is kept only as a keyed hash."""

    key = models.CharField(max_length=64, primary_key=True)
    minute = models.BigIntegerField(db_index=True)
    requests = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.key
