"""How often one client may ask. The count is in the database, so that it holds over any number of processes."""

import ipaddress
from time import time
from typing import Literal

from django.conf import settings
from django.db.models import F
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from floodreview.accounts.throttling import client_address
from floodreview.lookups.models import Tally

Budget = Literal["answers", "features"]
_TIMES_THE_RATE = {"answers": 1, "features": 10}  # every move of a map asks for its features


def seconds_to_wait(request: HttpRequest, budget: Budget) -> int:
    """Count this request. Zero if there was room for it."""
    minute, second = divmod(int(time()), 60)
    key = salted_hmac("lookups", f"{budget} {minute} {_client(request)}", algorithm="sha256").hexdigest()
    tally, is_new = Tally.objects.get_or_create(key=key, defaults={"minute": minute, "requests": 1})
    if is_new:
        Tally.objects.filter(minute__lt=minute - 1).delete()
        return 0
    most = settings.LOOKUP_RATE * _TIMES_THE_RATE[budget]
    room = Tally.objects.filter(key=key, requests__lt=most)
    # One who is past the limit costs a read alone, and so holds up no writer.
    return 0 if tally.requests < most and room.update(requests=F("requests") + 1) else 60 - second


def _client(request: HttpRequest) -> str:
    """One household has a whole network of IPv6 addresses."""
    try:
        address = ipaddress.ip_address(client_address(request) or "")
    except ValueError:
        return ""
    if isinstance(address, ipaddress.IPv6Address):
        return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
    return str(address)
