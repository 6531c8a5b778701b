from django.urls import path

from floodreview.terrain import views

urlpatterns = [
    path("", views.index, name="terrains"),
    path("<slug:slug>/", views.terrain, name="terrain"),
    path("<slug:slug>/<int:zoom>/<int:x>/<int:y>.png", views.tile, name="terrain-tile"),
]
