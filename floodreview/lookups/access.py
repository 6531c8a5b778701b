"""Who may look a place up, on the pages and in the API alike."""

from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from floodreview.accounts.models import User
from floodreview.communities.models import Community
from floodreview.lookups import limits
from floodreview.parcels.models import MapEdition


class SignInNeededError(Exception):
    """The community has not made its look-up public."""


class TooManyError(Exception):
    def __init__(self, wait_s: int) -> None:
        self.wait_s = wait_s


def admit(request: HttpRequest, user: User | None, community: Community, budget: limits.Budget) -> None:
    """Anyone who is signed in, or anyone at all where it is public. All but the community's own staff are limited."""
    if user is None and not community.public_lookup:
        raise SignInNeededError
    if not is_staff(user, community) and (wait_s := limits.seconds_to_wait(request, budget)):
        raise TooManyError(wait_s)


def is_staff(user: User | None, community: Community) -> bool:
    return user is not None and community.pk in user.roles


def staffed(user: User, slug: str) -> Community:
    return get_object_or_404(Community, slug=slug, pk__in=user.roles)


def offered_to(user: User | None) -> QuerySet[Community]:
    """Those that have a map for this visitor to ask."""
    mapped = Community.objects.filter(Exists(MapEdition.objects.filter(community=OuterRef("pk"), is_whole=True)))
    return mapped if user else mapped.filter(public_lookup=True)
