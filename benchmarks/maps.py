"""Importing a county's map and parcels, and looking places up in them. Exits 1 if a target is missed.

python -m benchmarks.maps
.ci/with-postgres python -m benchmarks.maps
"""

import multiprocessing
import os
import random
import re
import statistics
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import click
import shapely

from benchmarks.load import show
from floodreview import home
from tests.processes import Processes

MOST_MB, MOST_MS = 500, 100


def run_job(path=None, kind=""):
    """Import a file as a worker does; or with none, run the job that the last import left. Call in a new process."""
    home.start_django()
    from importlib import import_module

    from django.conf import settings
    from django.core.files import File

    from floodreview.accounts.models import User
    from floodreview.communities.models import Community
    from floodreview.jobs import running
    from floodreview.jobs.models import Job
    from floodreview.parcels.importing import import_map

    import_module(settings.ROOT_URLCONF)
    if path:
        with path.open("rb") as file:
            files = running.store_uploads([File(file, path.name)])
        given = {"community": Community.objects.get().pk, "kind": kind, "field": "", "system": "", "ask": False}
        running.enqueue(User.objects.get(), "Importing", import_map, "/", files=files, **given)
    job, start = Job.objects.unfinished().get(), time.perf_counter()
    while running.claim(job):
        running.run(job)
        job.refresh_from_db()
    assert job.state == "done", job.message
    peak_kb = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]
    return time.perf_counter() - start, int(peak_kb) / 1024, job.message


def look_ups(community, count):
    """The seconds that each takes, from what is typed or clicked to the answer. Each answer is checked."""
    from benchmarks import flood_county as county
    from floodreview.parcels import land, search
    from floodreview.parcels.answers import look_up_in

    pick, times = random.Random(1), {}

    def timed(name, find, *arguments):
        start = time.perf_counter()
        answer = look_up_in(community, find(*arguments))
        times.setdefault(name, []).append(time.perf_counter() - start)
        return answer

    def typed(text):
        return search.find_parcels(community.pk, text)[0].shape

    def clicked(point):
        land.parcel_at(community.pk, point.x, point.y)
        return point

    listed = list(community.parcels.values_list("number", "address"))
    flooded = [each for each in listed if 21 <= int(each[0].split("-")[1]) <= 28]
    for _ in range(count):
        for where, parcels in (("anywhere", listed), ("in the flood", flooded)):
            number, address = pick.choice(parcels)
            answer = timed(f"address, {where}", typed, address)
            assert answer == timed(f"parcel number, {where}", typed, number) and answer.zone and answer.panel
        assert answer.zone == "AE" and answer.bfe_ft
        point = shapely.Point(pick.uniform(1, county.SIDE_FT - 1), pick.uniform(1, county.SIDE_FT - 1))
        assert timed("point, anywhere", clicked, county.on_earth(point)).zone
        north_ft = pick.uniform(1_000, county.LENGTH_FT - 1_000)
        point = shapely.Point(county.middle_ft(pick.randrange(county.STREAMS), north_ft) + 300, north_ft)
        answer = timed("point, in the flood", clicked, county.on_earth(point))
        assert abs(answer.bfe_ft - (county.MOUTH_FT + county.SLOPE * north_ft)) < 0.1
    return times


@click.command()
@click.option("--parcels", default=100_000)
@click.option("--point-every-ft", default=10, help="Along the edge of each zone.")
@click.option("--look-ups", "count", default=200, help="Of each kind.")
def main(parcels, point_every_ft, count):
    url = os.environ.get("DATABASE_URL", "")
    if url and "@127.0.0.1:" not in url:
        raise click.UsageError("Run it with no DATABASE_URL, or under .ci/with-postgres.")
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        os.environ.update(Processes(folder / "home", DATABASE_URL=url).environment)
        home.open_data(may_be_new=True)
        from django.core.management import call_command
        from django.db import connection

        from benchmarks import flood_county as county
        from floodreview.accounts.models import User
        from floodreview.communities.models import Community

        if connection.introspection.table_names():
            raise click.UsageError("The database is not empty.")
        call_command("migrate", verbosity=0)
        User.objects.create(email="administrator@example.org", name="Example Administrator")
        community, peaks = Community.objects.create(name="Example County", slug="example", rules="arizona"), []

        def job(name, *arguments):
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                seconds, megabytes, message = process.submit(run_job, *arguments).result()
            peaks.append(megabytes)
            print(f"{name} on {connection.display_name}: {seconds:.1f} s, {megabytes:.0f} MB. {message}", flush=True)

        job("Parcels", county.write_parcels(folder / "parcels.zip", parcels), "parcels")
        job("Map", county.write_map(folder / "county.zip", point_every_ft), "zones")
        look_ups(community, 3)  # to warm up
        show(f"Look-ups on {connection.display_name}", times := look_ups(community, count))
        job("Revised map", county.write_map(folder / "revised.zip", point_every_ft, revised=True), "zones")
        job("Its changes")
    slowest_ms = 1000 * max(statistics.quantiles(each, n=20, method="inclusive")[-1] for each in times.values())
    if max(peaks) >= MOST_MB or slowest_ms >= MOST_MS:
        sys.exit(f"Missed: {max(peaks):.0f} MB against {MOST_MB}, and {slowest_ms:.0f} ms at p95 against {MOST_MS}.")


if __name__ == "__main__":
    main()
