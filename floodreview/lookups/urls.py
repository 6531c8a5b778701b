from django.urls import path

from floodreview.lookups.views import letters, maps, parcel

_ONE = "communities/<slug:slug>/"
urlpatterns = [
    path("lookup/", maps.index, name="lookups"),
    path("map/", maps.first_map, name="staff-maps"),
    path("parcels/<int:pk>/", parcel.detail, name="parcel"),
    path(f"{_ONE}lookup/", maps.look_up, name="lookup"),
    path(f"{_ONE}lookup/features/", maps.map_features, name="lookup-features"),
    path(f"{_ONE}map/", maps.staff_map, name="staff-map"),
    path(f"{_ONE}map/permits/", maps.map_markers, name="staff-map-permits"),
    path(f"{_ONE}letters/", letters.log, name="letters"),
    path(f"{_ONE}letters.xlsx", letters.log_file, name="letters-file"),
    path(f"{_ONE}letters/new/", letters.new, name="letter-new"),
    path(f"{_ONE}letters/<slug:code>/", letters.detail, name="letter"),
    path(f"{_ONE}letters/<slug:code>.pdf", letters.download, name="letter-file"),
]
