"""What only a community's floodplain administrator may do."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from floodreview.accounts.models import User
from floodreview.communities.models import Community, Role

_REFUSAL = "Only the community's floodplain administrator may do that."


def administers(user: User, community: Community) -> bool:
    return user.roles.get(community.pk) == Role.ADMINISTRATOR


def administered(user: User, slug: str) -> Community:
    if not administers(user, community := get_object_or_404(Community, slug=slug)):
        raise PermissionDenied(_REFUSAL)
    return community


def all_administered(user: User) -> QuerySet[Community]:
    """At least one."""
    if not user.is_administrator:
        raise PermissionDenied(_REFUSAL)
    return Community.objects.filter(memberships__user=user, memberships__role=Role.ADMINISTRATOR)
