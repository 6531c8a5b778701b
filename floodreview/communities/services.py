"""What changes a community."""

import datetime

from django.db import transaction
from django.utils.text import slugify

from floodreview.accounts.models import User
from floodreview.communities.models import Amendment, Community, Membership, Role
from hydraulics.core.errors import InputError
from hydraulics.rules.provisions import DEFINITIONS, Provision, check_local, rule_set

_MOST_MARGIN_FT = 10  # our own guard, for freeboard and its like
_LEAST_SHARE_PCT = 10  # likewise: less is a ratio, typed in place of a percentage


@transaction.atomic
def create_community(*, name: str, rules: str, administrator: User) -> Community:
    stem = slug = slugify(name) or "community"
    count = 1
    while Community.objects.filter(slug=slug).exists():
        count += 1
        slug = f"{stem}-{count}"
    community = Community.objects.create(name=name, slug=slug, rules=rules)
    set_role(community=community, user=administrator, role=Role.ADMINISTRATOR)
    return community


@transaction.atomic
def set_role(*, community: Community, user: User, role: str | None) -> None:
    """Give a user a role, or with None take it away."""
    if role:
        Membership.objects.update_or_create(community=community, user=user, defaults={"role": role})
    else:
        community.memberships.filter(user=user).delete()
    if not community.memberships.filter(role=Role.ADMINISTRATOR).exists():
        raise InputError("A community needs a floodplain administrator. Add another one first.")


def amend(
    *, community: Community, actor: User, name: str, value: object, citation: str, effective: datetime.date
) -> Amendment:
    """Tighten a rule, or adopt an option, from a date. Revisions already frozen keep the values of their day."""
    provision = Provision.parse({"value": value, "citation": citation, "effective": effective})
    check_local(community.rules, None, name, provision)
    base, unit = rule_set(community.rules).get(name), DEFINITIONS[name].unit
    is_margin = base.value <= 3 if base else name.endswith("freeboard_ft")
    if unit == "ft" and is_margin and provision.value > _MOST_MARGIN_FT:
        raise InputError(f"That is more than {_MOST_MARGIN_FT} ft. Give it in feet, not inches.")
    if unit == "%" and base is None and 0 < provision.value < _LEAST_SHARE_PCT:
        raise InputError("Give it in percent: one for one is 100.")
    return community.amendments.create(name=name, entered_by=actor, **provision.model_dump())
