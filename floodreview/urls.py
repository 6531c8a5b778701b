from django.urls import include, path

from floodreview import views
from floodreview.ui import tables

urlpatterns = [
    path("", views.home, name="home"),
    path("setup/", views.set_up, name="setup"),
    path("healthz", views.health, name="health"),
    path("tables/read/", tables.read, name="table-read"),
    path("accounts/", include("floodreview.accounts.urls")),
    path("parcels/", include("floodreview.parcels.urls")),
    path("terrain/", include("floodreview.terrain.urls")),
    path("applications/", include("floodreview.studies.urls")),
    path("jobs/", include("floodreview.jobs.urls")),
    path("calculators/", include("floodreview.calculators.urls")),
    path("", include("floodreview.communities.urls")),
    path("", include("floodreview.reviews.urls")),
    path("", include("floodreview.reports.urls")),
    path("", include("floodreview.audits.urls")),
    path("", include("floodreview.permits.urls")),
    path("", include("floodreview.lookups.urls")),
    path("", include("floodreview.api.urls")),
]
