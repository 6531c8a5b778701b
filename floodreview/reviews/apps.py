from importlib import import_module

from django.apps import AppConfig


class ReviewsConfig(AppConfig):
    name = "floodreview.reviews"

    def ready(self) -> None:
        import_module("floodreview.reviews.current")  # so that a worker, too, hears of a new map
