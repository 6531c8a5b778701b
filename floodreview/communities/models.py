import datetime
from contextlib import suppress

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from floodreview.accounts.models import User
from floodreview.jobs.models import Job
from hydraulics.core.errors import FieldError
from hydraulics.rules.provisions import DEFINITIONS, RULE_SETS, Provision, check_local, rule_set


def _rule_sets() -> dict[str, str]:
    return RULE_SETS


class Community(models.Model):
    name = models.CharField("community name", max_length=120, unique=True, help_text="The town, city or county.")
    slug = models.SlugField(max_length=140, unique=True)
    rules = models.CharField(
        "rule set",
        max_length=20,
        choices=_rule_sets,
        help_text="A state's rules include the federal ones. You can tighten them afterward.",
    )
    envelope_curve = models.JSONField(null=True, blank=True)
    # `base_maps.set_map_settings` sets these four.
    public_lookup = models.BooleanField(default=False, db_default=False)
    base_map = models.CharField(max_length=20, default="server", db_default="server")
    tiles_url = models.CharField(max_length=500, blank=True, default="", db_default="")
    tiles_credit = models.CharField(max_length=200, blank=True, default="", db_default="")

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("community", args=[self.slug])

    def provisions(self, on: datetime.date) -> dict[str, Provision]:
        """Every rule value in force here on a day."""
        values = rule_set(self.rules, on)
        amended = {amendment.name: amendment.provision for amendment in self.amendments.filter(effective__lte=on)}
        for name, local in amended.items():
            with suppress(FieldError):  # The state or FEMA may since have overtaken an amendment.
                check_local(self.rules, on, name, local)
                values[name] = local
        return values


class Role(models.TextChoices):
    REVIEWER = "reviewer", "Reviewer"
    ADMINISTRATOR = "administrator", "Floodplain administrator"


class Membership(models.Model):
    community = models.ForeignKey(Community, models.PROTECT, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["community", "user"], name="one_role_in_a_community")]

    def __str__(self) -> str:
        return f"{self.user}, {self.get_role_display()}"


class Amendment(models.Model):
    """A community's own value for one provision, from a date. A change adds another."""

    community = models.ForeignKey(Community, models.PROTECT, related_name="amendments")
    name = models.CharField(max_length=60)
    value = models.JSONField()
    citation = models.CharField(max_length=300)
    effective = models.DateField()
    entered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    entered_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["effective", "pk"]

    def __str__(self) -> str:
        definition = DEFINITIONS[self.name]
        return f"{definition.title}: {definition.show(self.value)}"

    def gives_way_to(self, other: "Amendment") -> bool:
        later = (other.effective, other.pk) > (self.effective, self.pk)
        return other.name == self.name and later and other.effective <= max(timezone.localdate(), self.effective)

    @property
    def provision(self) -> Provision:
        return Provision(value=self.value, citation=self.citation, effective=self.effective)


class SecondFactorRule(models.Model):
    """A community that has one requires an authenticator app of all its staff."""

    community = models.OneToOneField(Community, models.CASCADE, related_name="second_factor_rule")
    set_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    set_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Second factor in {self.community}"


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def open(self) -> "InvitationQuerySet":
        return self.filter(accepted_at=None, expires_at__gt=timezone.now())


class Invitation(models.Model):
    """The offer of a role. Only its link's hash is kept."""

    LIFE = datetime.timedelta(days=7)

    community = models.ForeignKey(Community, models.CASCADE, related_name="invitations")
    email = models.EmailField()
    role = models.CharField(max_length=20)
    token_sha256 = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    mailed = models.BooleanField(default=False)
    expires_at = models.DateTimeField()
    accepted_at = models.DateTimeField(null=True)

    objects = InvitationQuerySet.as_manager()

    class Meta:
        ordering = ["email"]

    def __str__(self) -> str:
        return self.email


class UnsentMailQuerySet(models.QuerySet["UnsentMail"]):
    def visible_to(self, user: User) -> "UnsentMailQuerySet":
        """Staff see their own communities' mail, and the operator that about accounts."""
        own = models.Q(community__in=list(user.roles))
        return self.filter(own | models.Q(community=None) if user.is_operator else own)

    def troubled(self) -> "UnsentMailQuerySet":
        """All but what has only just been queued. `is_queued` says whether it will be tried again."""
        late = models.Q(queued_at__lt=timezone.now() - datetime.timedelta(minutes=5))
        queued = models.Exists(Job.objects.unfinished().filter(pk=models.OuterRef("pk")))
        return self.filter(late | models.Q(tries__gt=0)).annotate(is_queued=queued)


class UnsentMail(models.Model):
    """A mail, until the mail server takes it. Its text may hold a private link, so only its job has that."""

    id = models.UUIDField(primary_key=True)  # its job's, which neither lasts as long nor is backed up
    community = models.ForeignKey(Community, models.CASCADE, null=True, related_name="+")
    address = models.EmailField()
    subject = models.TextField()
    queued_at = models.DateTimeField(auto_now_add=True)
    tries = models.PositiveSmallIntegerField(default=0)
    cause = models.CharField(max_length=200, blank=True)

    objects = UnsentMailQuerySet.as_manager()

    class Meta:
        ordering = ["-queued_at"]

    def __str__(self) -> str:
        return self.subject
