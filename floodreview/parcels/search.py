"""Finding a parcel by its address or number, for anyone who asks.

Only what the community itself gave is searched. A parcel or an address that came from an application would tell of
that application, and an owner's name is nobody else's business.
"""

from floodreview.parcels.addresses import Address, address_key
from floodreview.parcels.models import Parcel, bare, parcels_numbered

MOST_FOUND = 50
_MOST_COMPARED = 5_000


def find_parcels(community_id: int, typed: str) -> list[Parcel]:
    """The best matches, in the order of their addresses. Show their `public_address`, and never their `address`."""
    typed = typed.replace("\0", "").strip()[:300]
    return (public_parcels(community_id, typed) or _at_address(community_id, typed)) if bare(typed) else []


def public_parcels(community_id: int, number: str) -> list[Parcel]:
    """Those of this number, however it is punctuated, or the one that is written just so."""
    alike = [each for each in parcels_numbered(community_id, number) if each.outline or each.address_key]
    alike = [each for each in alike if each.outline] or alike
    return [each for each in alike if each.number == number.upper()] or alike


def _at_address(community_id: int, typed: str) -> list[Parcel]:
    wanted, near = Address.of(address_key(typed)), Parcel.objects.filter(community=community_id).order_by()
    if not (needed := [*sorted(wanted.houses)[:2], *wanted.name[:1]]):
        return []
    for word in needed:
        near = near.filter(address_key__contains=f" {word} ")
    known = {pk: Address.of(key) for pk, key in near.values_list("pk", "address_key")[:_MOST_COMPARED]}
    shared = {pk: len(wanted.words & each.words) for pk, each in known.items() if wanted.could_be(each)}
    most = max(shared.values(), default=0)
    best = sorted((pk for pk, count in shared.items() if count == most), key=lambda pk: _order(known[pk]))[:MOST_FOUND]
    parcels = Parcel.objects.in_bulk(best)
    return [parcels[pk] for pk in best]


def _order(address: Address) -> tuple[object, ...]:
    houses = sorted(house.zfill(10) for house in address.houses)
    return address.name, address.kind, sorted(address.directions), houses, sorted(address.words)
