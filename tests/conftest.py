import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference():
    """The folder of outside models and records. Where it is named, nothing that needs it is skipped."""
    folder = os.environ.get("FLOODREVIEW_REFERENCE")
    if not folder:
        pytest.skip("FLOODREVIEW_REFERENCE does not name the folder of reference data")
    return Path(folder) / "reference" if (Path(folder) / "reference").is_dir() else Path(folder)


@pytest.fixture(scope="session", autouse=True)
def _flush_past_the_guards():
    """A test that commits ends by emptying every table, which the database otherwise refuses."""
    from django.core.management.commands.flush import Command

    from floodreview.records import guards

    flush = Command.handle

    def lifted(self, **options):
        with guards.lifted():
            return flush(self, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Command, "handle", lifted)
        yield


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """`-m database` picks the tests that are worth a second run on PostgreSQL."""
    for item in items:
        if {"db", "transactional_db"} & set(item.fixturenames) or item.get_closest_marker("django_db"):
            item.add_marker("database")


def pytest_configure(config):
    config.addinivalue_line("markers", "database: uses the database that DATABASE_URL names")
