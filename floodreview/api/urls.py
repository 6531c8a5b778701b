from django.urls import include, path, re_path
from rest_framework.routers import SimpleRouter

from floodreview.api import (
    about,
    applications,
    attachments,
    calculators,
    floodplains,
    jobs,
    lookups,
    parts,
    places,
    tokens,
)
from floodreview.reviews.services import MOVES

router = SimpleRouter()
router.register("communities", places.Communities, basename="api-community")
router.register(r"communities/(?P<slug>[-\w]+)/letters", lookups.Letters, basename="api-letter")
router.register("parcels", places.Parcels, basename="api-parcel")
router.register("applications", applications.Applications, basename="api-application")
router.register("applications", parts.Drafts, basename="api-draft")
router.register("applications", attachments.Attachments, basename="api-files")
router.register("applications", floodplains.Floodplains, basename="api-map")
router.register("jobs", jobs.Jobs, basename="api-job")

_ONE = "^applications/(?P<pk>[0-9]{1,18})"
version_1 = [
    path("", about.Root.as_view(), name="api-root"),
    path("me/", about.Me.as_view(), name="api-me"),
    path("schema/", about.schema, {"of": "api"}, name="api-schema"),
    path("schema/study/", about.schema, {"of": "study"}, name="api-study-schema"),
    path("docs/", about.docs, name="api-docs"),
    path("communities/<slug:slug>/lookup/", lookups.LookUp.as_view(), name="api-lookup"),
    *router.urls,
    *(re_path(f"{_ONE}/{key}/$", parts.part_view(key), name=f"api-part-{key}") for key in parts.PARTS),
    *(re_path(f"{_ONE}/{key}/$", applications.move_view(move), name=f"api-move-{key}") for key, move in MOVES.items()),
    path("calculators/", calculators.Calculators.as_view(), name="api-calculators"),
    *(
        path(f"calculators/{each.slug}/", calculators.calculator_view(each), name=f"api-{each.route}")
        for each in calculators.OFFERED
    ),
    re_path("", about.Unknown.as_view(), name="api-unknown"),
]

urlpatterns = [
    path("api/v1/", include(version_1)),
    path("accounts/tokens/", tokens.index, name="tokens"),
    path("accounts/tokens/<int:pk>/revoke/", tokens.revoke, name="token-revoke"),
]
