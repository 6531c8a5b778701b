"""The ground that an application is cut from and drawn on: its own survey, over the community's terrain.

Its sections are checked against the community's terrain alone, since facts are not the applicant's to write.
"""

import datetime
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

import numpy as np

from floodreview.accounts.models import User
from floodreview.jobs.running import RefusedError
from floodreview.studies import drafts
from floodreview.studies.models import Application, Revision, Verb
from floodreview.terrain.models import StoredTerrain, Survey
from floodreview.terrain.stored import community_terrain
from hydraulics.maps.flood_map import Bounds
from hydraulics.terrain.layers import laid_over, overlap
from hydraulics.terrain.surface import Terrain

MOST_SURVEYS = 20
_SENT = (Verb.SUBMITTED, Verb.RESUBMITTED, Verb.SEALED)
_DECIDED = (Verb.APPROVED, Verb.DENIED, Verb.WITHDRAWN)


@dataclass(frozen=True)
class SiteTerrain:
    """Either of the two may be missing, but not both."""

    survey: StoredTerrain | None
    community: StoredTerrain | None
    shift_ft: float | None = None

    @property
    def layers(self) -> list[StoredTerrain]:
        return [each for each in (self.survey, self.community) if each]

    @property
    def name(self) -> str:
        return ", over ".join(each.name for each in self.layers)

    @property
    def datum(self) -> str:
        return self.layers[0].datum

    @property
    def flown_on(self) -> datetime.date | None:
        return self.layers[0].flown_on

    @property
    def key(self) -> str:
        return "-".join(each.key for each in self.layers) + (f"-{self.shift_ft:g}" if self.shift_ft else "")

    @property
    def cell_ft(self) -> float:
        return self.layers[-1].cell_ft

    @property
    def bounds(self) -> Bounds:
        extents = np.array([each.bounds for each in self.layers])
        (west, south), (east, north) = extents[:, :2].min(axis=0).tolist(), extents[:, 2:].max(axis=0).tolist()
        return west, south, east, north

    @contextmanager
    def open(self) -> Iterator[Terrain]:
        with ExitStack() as stack:
            yield self._joined(*(stack.enter_context(each.open()) for each in self.layers))

    def from_afar(self) -> Terrain:
        return self._joined(*(each.from_afar() for each in self.layers))

    def _joined(self, top: Terrain, below: Terrain | None = None) -> Terrain:
        return laid_over(top, below, self.shift_ft) if below else top


def terrain_for(application: Application, revision: Revision | None = None) -> SiteTerrain | None:
    """The draft's, which only its applicant may see; or a revision's, with the survey that it was sent with.

    A decided application stays with the community's terrain of that day.
    """
    decided = application.events.filter(verb__in=_DECIDED).first()
    below = community_terrain(application.community_id, decided.at if decided else None)
    survey = survey_of(application, revision)
    if not (survey and survey.terrain):
        return SiteTerrain(None, below) if below else None
    return over(survey.terrain, below, survey.shift_ft if below and below.datum == survey.shift_from else None)


def survey_of(application: Application, revision: Revision | None = None) -> Survey | None:
    surveys = application.surveys.select_related("terrain")
    if revision and (sent := application.events.filter(revision=revision, verb__in=_SENT).first()):
        surveys = surveys.filter(at__lte=sent.at)
    return surveys.last()


def over(survey: StoredTerrain, below: StoredTerrain | None, shift_ft: float | None) -> SiteTerrain:
    """The survey stands alone where the two do not meet, or are on datums with no shift between them."""
    if below and overlap(survey.bounds, below.bounds):
        if survey.datum == below.datum != "assumed":
            return SiteTerrain(survey, below)
        if shift_ft is not None:
            return SiteTerrain(survey, below, shift_ft)
    return SiteTerrain(survey, None)


def set_survey(
    *, application: Application, actor: User, terrain: StoredTerrain | None, shift_ft: float | None = None
) -> None:
    """With no terrain, the draft goes back to the community's."""
    with drafts.editing(application, actor):
        if terrain and application.surveys.exclude(terrain=None).count() >= MOST_SURVEYS:
            raise RefusedError(f"An application may be given {MOST_SURVEYS} surveys in all, and this one has been.")
        below = community_terrain(application.community_id)
        application.surveys.create(terrain=terrain, shift_ft=shift_ft, shift_from=below.datum if below else "")
