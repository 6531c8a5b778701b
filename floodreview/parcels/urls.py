from django.urls import path

from floodreview.parcels import map_views, views

urlpatterns = [
    path("", views.index, name="parcels"),
    path("import/map/", map_views.import_map, name="parcels-import-map"),
    path("changes/<slug:slug>/", map_views.map_changes, name="map-changes"),
    path("changes/<slug:slug>/csv/", map_views.map_changes_file, name="map-changes-file"),
    path("import/table/", views.import_table, name="parcels-import-table"),
]
