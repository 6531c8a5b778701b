from importlib import import_module

from django.apps import AppConfig


class FloodplainsConfig(AppConfig):
    name = "floodreview.floodplains"

    def ready(self) -> None:
        import_module("floodreview.floodplains.drawing")  # so that a worker, too, hears of new parcels
