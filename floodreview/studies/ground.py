"""What the community's terrain says of a study's ground. An applicant's own survey is never the judge."""

import hashlib
import threading
from collections import OrderedDict

import numpy as np
import shapely
from shapely import Geometry

from floodreview.studies.mapped import outline_of
from floodreview.terrain.stored import community_terrain
from hydraulics.study.document import Study
from hydraulics.study.terrain_facts import TerrainFacts
from hydraulics.terrain.checking import every_section, terrain_facts

_MOST_KEPT = 32
_kept: OrderedDict[tuple[object, ...], TerrainFacts] = OrderedDict()
_lock = threading.Lock()


def ground_facts(community_id: int, study: Study) -> TerrainFacts | None:
    """A terrain never changes, and a draft's facts are gathered for every page. A restored database reuses ids."""
    if (stored := community_terrain(community_id)) is None:
        return None
    parcel = outline_of(community_id, study.site.parcel, study.site.address)
    key = stored.pk, stored.in_force_from, _digest(study, parcel)
    if (facts := _kept.get(key)) is None:
        with stored.open() as terrain:
            facts = terrain_facts(study, terrain, stored.name, parcel, stored.flown_on)
    with _lock:
        _kept[key] = facts
        _kept.move_to_end(key)
        if len(_kept) > _MOST_KEPT:
            _kept.popitem(last=False)
    return facts


def _digest(study: Study, parcel: Geometry | None) -> bytes:
    """Of all that the facts depend on, so that a new floor or discharge does not read the terrain again."""
    works = [(each.name, each.section, each.footprint, each.setback_ft) for each in study.works]
    places = study.site.coordinate_system, study.flood.level, works, shapely.to_wkb(parcel)
    digest = hashlib.sha256(repr(places).encode())
    for each in every_section(study):
        digest.update(repr((each.name, each.cut_line, each.banks_ft)).encode() + np.array(each.points).tobytes())
    return digest.digest()
