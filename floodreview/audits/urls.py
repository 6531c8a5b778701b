from django.urls import path

from floodreview.audits import maps, views

_PAGES = {
    "audit": ("audit/", views.audit),
    "changes": ("changes/", views.changes),
    "uncertainty": ("uncertainty/", views.uncertainty),
    "map": ("map/", maps.site_map),
    "plans": ("map/figures/", maps.plans),
    "picture": ("map/picture.png", maps.picture),
    "file": ("map/file/", maps.flood_file),
    "geojson": ("site-plan.geojson", maps.geojson),
}
_REVISION = "applications/<int:pk>/revisions/<int:number>/"

urlpatterns = [
    path(f"{_REVISION}since/", views.of_revision, {"page": views.changes_since}, name="changes-since"),
    path(f"{_REVISION}owners-to-notify.csv", views.of_revision, {"page": maps.owners}, name="owners-to-notify"),
]
for name, (end, page) in _PAGES.items():
    urlpatterns += [
        path(_REVISION + end, views.of_revision, {"page": page}, name=f"revision-{name}"),
        path(f"applications/<int:pk>/check/{end}", views.of_draft, {"page": page}, name=f"step-{name}"),
    ]
