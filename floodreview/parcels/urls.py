from django.urls import path

from floodreview.parcels import views

urlpatterns = [
    path("", views.index, name="parcels"),
    path("import/map/", views.import_map, name="parcels-import-map"),
    path("import/table/", views.import_table, name="parcels-import-table"),
]
