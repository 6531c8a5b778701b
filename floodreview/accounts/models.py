from functools import cached_property
from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.http import HttpRequest
from django_htmx.middleware import HtmxDetails
from django_otp.plugins.otp_totp.models import TOTPDevice

from floodreview.records import keyring


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").lower())

    def create_user(self, *, email: str, name: str, password: str | None, **fields: object) -> "User":
        user = self.model(email=email.lower(), name=name, **fields)
        user.set_password(password)
        user.save()
        return user


class User(AbstractBaseUser):
    """Anyone may apply. Being a reviewer or an administrator is a `Membership` of one community."""

    email = models.EmailField("email address", unique=True)
    name = models.CharField("full name", max_length=120)
    firm = models.CharField("firm or office", max_length=120, blank=True)
    is_active = models.BooleanField(default=True)
    is_operator = models.BooleanField(default=False, help_text="Set up this server, and may add communities to it.")
    email_confirmed_at = models.DateTimeField(null=True, editable=False)
    second_factor_since = models.DateTimeField(null=True, editable=False)
    mailed_at = models.DateTimeField(null=True, editable=False)  # the last link that anyone could have asked for

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        self.email = self.email.lower()

    @cached_property
    def _posts(self) -> list[tuple[int, str, int | None]]:
        return list(self.memberships.values_list("community_id", "role", "community__second_factor_rule"))

    @cached_property
    def roles(self) -> dict[int, str]:
        """The user's role in each community where they are staff, by the community's id."""
        return {community: role for community, role, _ in self._posts}

    @property
    def is_official(self) -> bool:
        return bool(self.roles)

    @property
    def is_administrator(self) -> bool:
        return "administrator" in self.roles.values()

    @property
    def needs_second_factor(self) -> bool:
        return any(rule for _, _, rule in self._posts)


class Authenticator(TOTPDevice):
    """An authenticator app, whose `key` is stored encrypted with the server's secret key."""

    class Meta:
        proxy = True

    @property
    def bin_key(self) -> bytes:
        return keyring.decrypt(self.key)


class SignedIn(HttpRequest):
    """The type of a request that has passed `LoginRequiredMiddleware`."""

    user: User
    htmx: HtmxDetails
