"""Staff join by invitation, so that nobody gains a role by registering under an official's address."""

import hashlib
import secrets

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.urls import reverse
from django.utils import timezone

from floodreview.accounts import links
from floodreview.accounts.models import User
from floodreview.communities import mail
from floodreview.communities.models import Community, Invitation, InvitationQuerySet, Role
from floodreview.communities.services import set_role


@transaction.atomic
def invite(*, community: Community, actor: User, email: str, role: str) -> str | None:
    """Mail the invitation. With no mail server, return its link, to be handed over."""
    token = secrets.token_urlsafe(24)
    community.invitations.filter(email=email, accepted_at=None).delete()
    invitation = community.invitations.create(
        email=email, role=role, invited_by=actor, token_sha256=_hash(token), expires_at=timezone.now() + Invitation.LIFE
    )
    link = settings.SITE_URL + reverse("invitation", args=[token])
    text = (
        f"{actor.name} invites you to join {community} on FloodReview, as a {Role(role).label.lower()}.\n\n"
        f"To accept, open this link within {Invitation.LIFE.days} days:\n\n{link}\n"
    )
    invitation.mailed = mail.send(email, f"Join {community} on FloodReview", text, actor=actor, community=community)
    invitation.save()
    return None if invitation.mailed else link


def standing() -> InvitationQuerySet:
    """An invitation lapses with its sender's authority."""
    return Invitation.objects.open().filter(
        invited_by__memberships__community=F("community"), invited_by__memberships__role=Role.ADMINISTRATOR
    )


def find(token: str) -> Invitation | None:
    return standing().filter(token_sha256=_hash(token)).first()


@transaction.atomic
def accept(invitation: Invitation, user: User) -> None:
    if Invitation.objects.open().filter(pk=invitation.pk).update(accepted_at=timezone.now()):
        set_role(community=invitation.community, user=user, role=invitation.role)
        if invitation.mailed:
            links.mark_confirmed(user)


def _hash(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
