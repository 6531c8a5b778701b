from importlib import import_module

from django.apps import AppConfig


class CommunitiesConfig(AppConfig):
    name = "floodreview.communities"

    def ready(self) -> None:
        import_module("floodreview.communities.mail")  # so that it hears of mail about accounts
