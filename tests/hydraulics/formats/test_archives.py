"""Zips of several projects, and zips inside zips."""

import pytest

from hydraulics.core.errors import InputError
from hydraulics.formats import archives
from hydraulics.formats.hec2.write import write_deck
from hydraulics.formats.hecras.write import write_project
from tests.examples import plan_of, tutorial_sections
from tests.maps import zipped
from tests.models import opened

LONG = "a folder with a very long name/" * 3


def plan(q_cfs):
    return plan_of(tutorial_sections(), [q_cfs], [{"kind": "normal", "slope": 0.0029}]).model_copy(
        update={"profiles": (f"Q{q_cfs}",)}
    )


def project(q_cfs, folder=""):
    return {folder + name: data for name, data in write_project("wash", "Wash", [plan(q_cfs)]).items()}


def nested(files, levels):
    for _ in range(levels):
        files = {"inner.zip": zipped(files)}
    return files


@pytest.mark.parametrize(
    "files",
    [
        {"a.zip": zipped(project(100, f"job/old/{LONG}") | project(200, f"job/new/{LONG}"))},
        {"a.zip": zipped({f"old/{LONG}a.dat": write_deck(plan(100)), f"new/{LONG}a.dat": write_deck(plan(200))})},
        {"a.zip": zipped({"old.zip": zipped(project(100)), "new.zip": zipped(project(200))})},
        {"old.zip": zipped(project(100)), "new.zip": zipped(project(200))},
    ],
)
def test_two_projects_are_kept_apart_and_one_must_be_named(files):
    model = opened(files)
    plans, _ = model.read_all()
    assert {each.profiles[0]: "new" in each.name for each in plans} == {"Q100": False, "Q200": True}
    assert all(len(each.name) <= 80 and model.plan(each.name) == each for each in plans)
    with pytest.raises(InputError, match="Name a plan"):
        model.plan()


def test_files_of_one_name_are_not_taken_for_each_other():
    with pytest.raises(InputError, match="different files that are all named"):
        opened({"a.zip": zipped(project(100, "job/") | project(200, "JOB/"))}).plan()


def test_zips_are_opened_to_a_limited_depth():
    assert opened(nested(project(100), archives.MOST_LEVELS)).plan("p01").profiles == ("Q100",)
    with pytest.raises(InputError, match="inside 4 others"):
        opened(nested(project(100), archives.MOST_LEVELS + 1))


@pytest.mark.parametrize(
    ("limit", "most", "cause"), [("MOST_FILES", 4, "more than 4 files"), ("MOST_FILE_BYTES", 15_000, "unpack to over")]
)
def test_inner_zips_share_the_limits(monkeypatch, limit, most, cause):
    monkeypatch.setattr(archives, limit, most)
    inner = zipped({"notes.txt": b" " * 6_000})
    with pytest.raises(InputError, match="no HEC-RAS plan"):
        opened({"a.zip": zipped({"1.zip": inner})})
    with pytest.raises(InputError, match=cause):
        opened({"a.zip": zipped({f"{number}.zip": inner for number in range(3)})})
