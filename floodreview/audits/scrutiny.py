"""A study's audit, changes, uncertainty and site plan, arranged for reading. Pages and PDFs share it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar, cast

import shapely
from django.core.cache import cache
from django.urls import reverse

from floodreview.floodplains import notifying
from floodreview.floodplains.drawing import StudyFlood
from floodreview.floodplains.models import Drawn
from floodreview.parcels.land import editions_of, land_of, parcels_within
from floodreview.studies.figures import kept
from floodreview.studies.models import Application, Revision
from floodreview.studies.presentation import Presentation
from hydraulics import __version__
from hydraulics.audit.report import Audit, audit
from hydraulics.changes.comparison import Comparison, Rise, compare_work
from hydraulics.core.dates import in_words
from hydraulics.core.errors import InputError
from hydraulics.core.methods import Method
from hydraulics.core.units import hundredths
from hydraulics.criteria.findings import Finding
from hydraulics.maps.floodplain import Floodplain
from hydraulics.maps.site_plan import Land, SitePlan, land_plan, site_plan
from hydraulics.maps.wording import in_brief, rows
from hydraulics.study.document import Study
from hydraulics.study.results import Results
from hydraulics.study.uncertainty import Uncertainty, uncertainty
from hydraulics.terrain.flooding import FLOOD_MAPPING

_PAGES = ("audit", "changes", "uncertainty", "map", "plans", "picture", "file", "geojson")

_MOST_DRAWN_SECTIONS = 1_000
_MOST_DRAWN_PARCELS = 3_000
_KEPT_S = 24 * 3600
_Found = TypeVar("_Found")


@dataclass(frozen=True)
class Scrutiny:
    shown: Presentation
    application: Application | None = None
    revision: Revision | None = None  # None for a draft
    profile: str | None = None  # the one to map, if not the base flood
    draws: bool = False  # whether the caller can wait for the flood to be drawn, as a PDF can

    @property
    def has_sections(self) -> bool:
        return bool(self.shown.results.all_sections)

    @cached_property
    def urls(self) -> dict[str, str]:
        """Of each page about this study, and of the study's own."""
        assert self.application
        if self.revision:
            args = [self.application.pk, self.revision.number]
            return {page: reverse(f"revision-{page}", args=args) for page in _PAGES} | {
                "study": reverse("revision", args=args)
            }
        args = [self.application.pk]
        return {page: reverse(f"step-{page}", args=args) for page in _PAGES} | {
            "study": reverse("step-check", args=args)
        }

    @cached_property
    def section_urls(self) -> dict[str, dict[str, str]]:
        """By reach and name: the study's page, turned to that section."""
        urls: dict[str, dict[str, str]] = {}
        for index, section in enumerate(self.shown.results.all_sections):
            urls.setdefault(section.reach, {})[section.name] = f"{self.urls['study']}?section={index}#section-viewer"
        return urls

    def _remembered(self, compute: Callable[[Study, Results], _Found]) -> _Found:
        """A reviewer comes back to one study many times, and a long model takes seconds."""
        study, results = self.shown.study, self.shown.results
        key = f"{compute.__name__}:{__version__}:{results.engine_version}:{self.shown.sha256}"
        return cast(_Found, cache.get_or_set(key, lambda: compute(study, results), _KEPT_S))

    @cached_property
    def audit(self) -> Audit:
        return self._remembered(audit)

    @cached_property
    def comparison(self) -> Comparison | None:
        return self._remembered(compare_work)

    @cached_property
    def comparison_findings(self) -> list[Finding]:
        return [each for each in self.shown.assessment.findings if each.id in ("hidden-rise", "tie-in")]

    @cached_property
    def uncertainty(self) -> Uncertainty | str:
        """The band, or why there is none."""
        if len(self.shown.results.all_sections) > _MOST_DRAWN_SECTIONS:
            return "The model is too long to draw from here. Run “floodreview uncertainty” on its study file."
        try:
            return self._remembered(uncertainty)
        except InputError as error:
            return f"There is no band. {error}"

    def band_svg(self) -> str:
        from hydraulics.plots.review import band_svg

        found = self.uncertainty
        return band_svg(found.sections) if isinstance(found, Uncertainty) and len(found.sections) > 1 else ""

    @cached_property
    def land(self) -> Land | None:
        """The parcel that the study names, which a later draft may not, on the map that it was assessed by."""
        if self.application is None:
            return None
        facts, community_id = self.shown.assessment.facts, self.application.community_id
        edition = facts.map.edition if facts and facts.map else None
        if edition is None and (decision := getattr(self.revision, "decision", None)):
            of_its_day = editions_of(community_id).filter(imported_at__lte=decision.at).first()
            edition = of_its_day.pk if of_its_day else 0
        return land_of(community_id, self.shown.study.site.parcel, edition)

    @cached_property
    def map_says(self) -> list[tuple[str, str]]:
        """As the findings used it: of the parcel, and of each work that is drawn."""
        if not (facts := self.shown.assessment.facts):
            return []
        said = list(rows(facts)) if facts.zones else []
        said += [(name, in_brief(answer)) for name, answer in facts.footprints.items()]
        if facts.map:
            said = said or [("Flood zone", "The community's map does not hold this parcel.")]
            said.append(("Map used", f"The community's copy, imported on {in_words(facts.map.imported_on)}."))
        return said

    @cached_property
    def flood(self) -> StudyFlood | None:
        return StudyFlood(self.application, self.revision, self.shown, self.profile) if self.application else None

    @cached_property
    def drawn(self) -> Drawn | None:
        if self.flood is None:
            return None
        return self.flood.drawn() if self.draws else self.flood.kept()

    @property
    def is_undrawn(self) -> bool:
        """Whether it could be drawn on terrain, and has not been yet."""
        return bool(self.flood and self.flood.terrain) and self.drawn is None

    @property
    def floodplain(self) -> Floodplain | None:
        return self.drawn.floodplain if self.drawn else None

    @property
    def other_profiles(self) -> list[str]:
        return [each.name for each in self.shown.results.profiles[1:]]

    @cached_property
    def neighbors(self) -> list[notifying.Neighbor]:
        return notifying.neighbors(self.drawn.touched if self.drawn else None)

    @property
    def public_neighbors(self) -> list[dict[str, Any]]:
        return [each.record(for_staff=False) for each in self.neighbors]

    @property
    def neighbors_note(self) -> str:
        """What the list of parcels to notify may lack."""
        said = [self.drawn.touched["gap"]] if self.drawn and self.drawn.touched else []
        if self.profile is None and (rise := hundredths(self.shown.results.sections[0].rise_ft or 0)) > 0:
            said.append(f"The rise is still {rise} ft at the upstream section, so it may reach land beyond the study.")
        return " ".join(filter(None, said))

    @property
    def mapping_methods(self) -> list[Method]:
        return [FLOOD_MAPPING]

    @property
    def is_all_on_the_sheet(self) -> bool:
        assert self.drawn and self.floodplain
        return shapely.box(*self.drawn.sheet.bounds).covers(self.floodplain.flood.envelope)

    def work_map_svg(self) -> str:
        from hydraulics.plots.work_map import work_map_svg

        assert self.application and self.drawn and self.floodplain
        plan, sheet = self.plans[0], self.drawn.sheet
        assert plan.plane
        near = parcels_within(self.application.community_id, plan.plane.to_earth(shapely.box(*sheet.bounds)).bounds)
        found = list(near.order_by("number").only("number", "outline")[: _MOST_DRAWN_PARCELS + 1])
        shown = found if len(found) <= _MOST_DRAWN_PARCELS else []  # Some of them would look like all of them.
        lots = [(each.number, plan.plane.from_earth(each.shape)) for each in shown]
        return work_map_svg(plan, sheet, lots)

    @cached_property
    def plans(self) -> list[SitePlan]:
        """The study's plan; and the parcel's, if the two cannot be drawn as one."""
        study, results = self.shown.study, self.shown.results
        plans = [site_plan(study, results, self.land, self.floodplain)] if self.has_sections else []
        unseen = any(work.footprint for work in study.works) and not any(plan.plane for plan in plans)
        if unseen or (self.land and not any(each.kind == "parcel" for plan in plans for each in plan.features)):
            plans.append(land_plan(self.land, study, results))
        return plans

    def figures(self) -> list[dict[str, Any]]:
        from hydraulics.plots.review import site_plan_svg

        def name(plan: SitePlan) -> str:  # The parcel and the map may be imported again.
            return repr([(feature, feature.geometry.wkb_hex) for feature in plan.features])

        return [{"plan": plan, "svg": kept(name(plan), site_plan_svg, plan)} for plan in self.plans]


def rise_figure(comparison: Comparison) -> str:
    """Along the reach of the greatest rise."""
    from hydraulics.plots.review import rise_svg

    worst: Rise = comparison.fair_worst or comparison.worst
    along = [rise for rise in comparison.rises if (rise.profile, rise.reach) == (worst.profile, worst.reach)]
    return rise_svg(along) if len(along) > 1 else ""
