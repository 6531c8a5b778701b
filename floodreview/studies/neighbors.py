"""The permits on an application's stream, and how each lies to it.

A study has up to two places: the one that the map gives it, and one that staff typed. A station is only set against
another of the same origin: typed against typed, and the map's against the map's. A draft needs its neighbors too, so
permits and typed places are read here through the application's own relations.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from django.db.models import FloatField, Q, QuerySet
from django.db.models.fields.json import KeyTextTransform
from django.db.models.functions import Cast

from floodreview.parcels import land
from floodreview.parcels.models import MapEdition
from floodreview.studies import positions
from floodreview.studies.models import Application, Revision
from hydraulics.maps.earth import around
from hydraulics.maps.reaches import stream_key
from hydraulics.maps.streams import NEARBY_FT, Separation, StreamPlace, separations
from hydraulics.study.document import Study
from hydraulics.study.facts import IssuedPermit, Stream

MOST_COMPARED = 50
NO_NAME = "the unnamed stream"

_POSITION = "submitted_revision__position__"
_TYPED = ("location__stream", "location__station_ft", "location__overrules_map")
_RISE = Cast(KeyTextTransform("rise_ft", "permit__flood"), FloatField())


@dataclass(frozen=True)
class Placed:
    """An application, and what is known of its place."""

    pk: int
    typed: str = ""  # the stream that staff named
    typed_ft: float | None = None
    mapped: StreamPlace | None = None  # None too where staff say that the map has it on the wrong stream
    rise_ft: float | None = None  # its permit's greatest, wherever on the stream it falls

    @property
    def typed_key(self) -> str:
        return self.typed.casefold()

    @property
    def mapped_key(self) -> str:
        return stream_key(self.mapped.stream) if self.mapped else ""

    @property
    def name(self) -> str:
        return self.typed or (self.mapped.stream if self.mapped else "")

    @property
    def station_ft(self) -> float | None:
        """None along a line whose direction is not known, since a station is counted upstream."""
        if self.typed_ft is None and self.mapped and self.mapped.direction > 0:
            return self.mapped.station_ft
        return self.typed_ft


@dataclass(frozen=True)
class Neighbor:
    placed: Placed
    separation: Separation | None  # None where only the stream is known
    application: Application


@dataclass(frozen=True)
class Neighborhood:
    ours: Placed
    others: list[tuple[Placed, Separation | None]]  # every permit on the stream, the nearest first

    @cached_property
    def nearest(self) -> list[Neighbor]:
        chosen = self.others[:MOST_COMPARED]
        found = Application.objects.select_related("permit").in_bulk([each.pk for each, _ in chosen])
        return [Neighbor(each, separation, found[each.pk]) for each, separation in chosen]

    def as_facts(self) -> Stream:
        """Each permit's station is restated from the application's own, whichever way the two were placed."""
        here_ft, permits = self.ours.station_ft, []
        if here_ft is None and any(lies and lies.is_directed for _, lies in self.others):
            here_ft = 0
        for neighbor in self.nearest:
            place: dict[str, float] = {}
            if lies := neighbor.separation:
                place = {"station_ft": (here_ft or 0) + lies.feet} if lies.is_directed else {"apart_ft": lies.feet}
                place["within_ft"] = lies.within_ft
            permits.append(issued(neighbor.application, **place))
        rise_ft = summed_rise_ft(each for each, _ in self.others)
        name = self.ours.name[:80] or NO_NAME
        return Stream(name=name, station_ft=here_ft, permits=tuple(permits), permitted_rise_ft=rise_ft)


def issued(application: Application, **more: object) -> IssuedPermit:
    permit = application.permit
    known = {"number": permit.number, "issued_on": permit.issued_on, "flood": permit.base_flood}
    return IssuedPermit.model_validate(known | more)


def summed_rise_ft(permits: Iterable[Placed]) -> float:
    """A lowering in one place makes no room in another."""
    return sum(max(each.rise_ft or 0, 0) for each in permits)


def neighborhood(application: Application, study: Study | Revision) -> Neighborhood | None:
    """Of a draft's study, or of a submitted revision. None where neither the map nor staff have placed it."""
    community_id = application.community_id
    mapped = positions.place_of_draft(community_id, study) if isinstance(study, Study) else positions.place_of(study)
    typed, typed_ft, overrules = Application.objects.values_list(*_TYPED).get(pk=application.pk)
    edition = land.map_of(community_id)
    ours = _placed(application.pk, typed, typed_ft, overrules, mapped, None, _streams_on(edition))
    if not (ours.typed or ours.mapped):
        return None
    positions.place_permits(community_id)
    others = positions.permitted(community_id).exclude(pk=application.pk)
    typed_names = list(others.exclude(location=None).order_by().values_list(_TYPED[0], flat=True).distinct())

    def named(keys: set[str]) -> Q:
        typed = [name for name in typed_names if name.casefold() in keys]
        return Q(location__stream__in=typed) | Q(**{f"{_POSITION}stream_key__in": keys - {""}})

    keys = {ours.typed_key, ours.mapped_key} - {""}
    near = places(others.filter(named(keys) | near_to(ours.mapped, _POSITION)), edition)
    near = [each for each in near if not (ours.typed and each.typed and each.typed_key != ours.typed_key)]
    lying = _by_position(ours, near, edition)
    found = {each.pk: each for each in near if each.pk in lying or keys & {each.typed_key, each.mapped_key}}
    # Staff may call a stream by another name than the map's. A permit that has both names joins the two.
    also = {each.typed_key if ours.mapped else each.mapped_key for each in found.values()} - keys - {""}
    for each in places(others.filter(named(also)), edition) if also else ():
        if (each.mapped is None if ours.mapped else not each.typed) and also & {each.typed_key, each.mapped_key}:
            found[each.pk] = each
    pairs = [(each, _by_stations(ours, each) or lying.get(each.pk)) for each in found.values()]
    pairs.sort(key=lambda pair: (pair[1] is None, abs(pair[1].feet) if pair[1] else 0, -pair[0].pk))
    return Neighborhood(ours, pairs)


def unplaced_rise_ft(application: Application, found: Neighborhood | None) -> float:
    """While nothing names its stream: the most that is permitted on any one stream that it may be on."""
    if found and found.ours.name:
        return 0
    community_id = application.community_id
    positions.place_permits(community_id)
    rising = positions.permitted(community_id).exclude(pk=application.pk).alias(rise=_RISE).filter(rise__gt=0)
    permits = places(rising, land.map_of(community_id))
    streams = by_stream(each for each in permits if not (found and each.mapped))
    return max(map(summed_rise_ft, streams.values()), default=0)


def by_stream(permits: Iterable[Placed]) -> dict[str | None, list[Placed]]:
    """Under the name that staff use for it, or else the map's. Those that are placed nowhere are under None."""
    permits = list(permits)
    names = {each.mapped_key: each.name for each in permits if each.mapped_key}
    names |= {each.mapped_key: each.typed for each in permits if each.mapped_key and each.typed}
    names |= {each.typed_key: each.typed for each in permits if each.typed}
    streams: dict[str | None, list[Placed]] = {}
    for each in permits:
        name = each.typed or names.get(each.mapped_key) or (NO_NAME if each.mapped else None)
        streams.setdefault(name, []).append(each)
    return streams


def places(applications: QuerySet[Application], edition: MapEdition | None) -> list[Placed]:
    streams = _streams_on(edition)
    rows = applications.order_by("pk").values_list("pk", *_TYPED, f"{_POSITION}details", _RISE)
    return [
        _placed(pk, typed, typed_ft, overrules, StreamPlace(**details) if details else None, rise_ft, streams)
        for pk, typed, typed_ft, overrules, details, rise_ft in rows
    ]


def near_to(place: StreamPlace | None, position: str) -> Q:
    """Whatever may be its neighbor by position alone, given the path to a `Position`."""
    if place is None:
        return Q(pk__in=())
    west, south, east, north = around(place.point, NEARBY_FT)
    near = Q(**{f"{position}longitude__range": (west, east), f"{position}latitude__range": (south, north)})
    return near | Q(**{f"{position}reach": place.reach}) if place.reach else near


def _streams_on(edition: MapEdition | None) -> set[str]:
    return positions.reaches_of(edition).stream_keys if edition else set()


def _placed(
    pk: int,
    typed: str | None,
    typed_ft: float | None,
    overrules_map: bool | None,
    mapped: StreamPlace | None,
    rise_ft: float | None,
    map_streams: set[str],
) -> Placed:
    """A name typed before the map had placed it may only be the community's own word for the same stream."""
    differs = typed and mapped and stream_key(mapped.stream) not in ("", stream_key(typed))
    is_elsewhere = differs and (overrules_map or stream_key(typed or "") in map_streams)
    return Placed(pk, typed or "", typed_ft, None if is_elsewhere else mapped, rise_ft)


def _by_position(ours: Placed, others: list[Placed], edition: MapEdition | None) -> dict[int, Separation]:
    mapped = {each.pk: each.mapped for each in others if each.mapped}
    if not (ours.mapped and mapped and edition):
        return {}
    found = separations(ours.mapped, mapped.values(), land.atlas(edition))
    return {pk: lies for pk, lies in zip(mapped, found, strict=True) if lies}


def _by_stations(ours: Placed, theirs: Placed) -> Separation | None:
    if ours.typed_ft is None or theirs.typed_ft is None or ours.typed_key != theirs.typed_key:
        return None
    return Separation(theirs.typed_ft - ours.typed_ft)
