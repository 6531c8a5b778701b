"""A model however it comes: a zip, a folder, a project's loose files, one of its plans, or a HEC-2 deck."""

import io
import re
import zipfile
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath

from hydraulics.core.errors import InputError
from hydraulics.core.progress import Progress
from hydraulics.formats.archives import MOST_FILE_BYTES, MOST_FILES, Files, unzipped
from hydraulics.formats.columns import told_apart
from hydraulics.formats.hec2.cards import is_deck
from hydraulics.formats.hec2.read import read_deck
from hydraulics.formats.hec2.write import write_deck
from hydraulics.formats.hecras.project import Project, is_plan, places_named
from hydraulics.formats.hecras.write import write_project
from hydraulics.profiles.plan import Plan

MOST_PLANS = 40
EXPORTS = {"hec-ras": "zip", "hec-2": "dat"}

_LONGEST_LABEL = 70
_DECK_SUFFIXES = ("", ".dat", ".hec", ".hc2", ".h2", ".h2i", ".txt", ".inp", ".in")
_PARTS = {
    r"\.g\d\d": ("a HEC-RAS geometry, with no plan", "its plan (.p01) and flow (.f01) files"),
    r"\.f\d\d": ("HEC-RAS flows, with no plan", "their plan (.p01) and geometry (.g01) files"),
    r"\.prj": ("at most a list of a HEC-RAS project's files", "the plan (.p01), geometry (.g01) and flow (.f01) files"),
}


@dataclass(frozen=True)
class Model:
    """Its plans by name, each read only when it is asked for."""

    readers: dict[str, Callable[[], Plan]]
    usual: str | None  # the plan meant if none is named

    def plan(self, name: str | None = None) -> Plan:
        wanted = name.lower() if name else self.usual
        if wanted not in self.readers:
            cause = f"There is no plan {wanted[:80]}." if wanted else "Name a plan."
            raise InputError(f"{cause} The model has: {', '.join(self.readers)}.")
        return self.readers[wanted]().model_copy(update={"name": wanted})

    def read_all(self, progress: Progress | None = None) -> tuple[list[Plan], list[str]]:
        """The plans that can be computed, and why each of the others cannot."""
        if len(self.readers) > MOST_PLANS:
            raise InputError(f"The model has more than {MOST_PLANS} plans. Upload only those that the permit needs.")
        plans, refusals = [], []
        for done, name in enumerate(self.readers, start=1):
            try:
                plans.append(self.plan(name))
            except InputError as error:
                refusals.append(str(error))
            if progress:
                progress(done / len(self.readers))
        if not plans:
            raise InputError("\n".join(dict.fromkeys(refusals)))
        return plans, list(dict.fromkeys(refusals))


def open_path(path: Path) -> Model:
    """A zip, a deck or a folder; or a project or plan file, whose other files lie in its folder."""
    if path.is_dir():
        return open_files(_readers(path, _all_under(path)))
    if not is_plan(path.name) and path.suffix.lower() != ".prj":
        return open_files({path.name: partial(_read_path, path)})
    folder = path.parent
    paths = [each for each in folder.iterdir() if each.name.lower().startswith(f"{path.stem.lower()}.")]
    for plan in [each for each in paths if is_plan(each.name)]:
        with suppress(InputError, OSError):  # A plan that cannot be read says so when it is asked for.
            paths += filter(None, (_below(folder, place) for place in places_named(plan.name, _read_path(plan))))
    model = open_files(_readers(folder, paths))
    return Model(model.readers, path.suffix[1:].lower()) if is_plan(path.name) else model


def holds_a_model(path: Path) -> bool:
    """Whether it is a HEC-RAS project, one of its files, or a folder or a zip with a plan in it."""
    if path.is_dir():
        return any(is_plan(each.name) for each in _all_under(path))
    if path.suffix.lower() == ".zip" and zipfile.is_zipfile(path):
        with suppress(zipfile.BadZipFile, ValueError, NotImplementedError), zipfile.ZipFile(path) as archive:
            return any(map(is_plan, archive.namelist()))
    return is_plan(path.name) or any(re.fullmatch(suffix, path.suffix.lower()) for suffix in _PARTS)


def open_files(files: Files) -> Model:
    opened = unzipped(files)
    projects = [
        Project(opened, stem) for stem in {name[:-4].lower(): name[:-4] for name in opened if is_plan(name)}.values()
    ]
    readers: dict[str, Callable[[], Plan]] = {}
    for project, label in zip(projects, _labels([project.stem for project in projects]), strict=True):
        prefix = f"{label}." if len(projects) > 1 else ""
        readers |= {prefix + key: partial(project.read_plan, key) for key in project.plan_names}
    decks = {}
    for name in opened if not projects else ():
        if (len(opened) == 1 or PurePosixPath(name).suffix.lower() in _DECK_SUFFIXES) and is_deck(
            data := opened[name]()
        ):
            decks[name] = partial(read_deck, name, data)
    readers |= zip(_labels(list(decks)), decks.values(), strict=True)
    if not readers:
        raise InputError(_why_no_model(opened))
    current = projects[0].current_plan if len(projects) == 1 else None
    return Model(readers, current or (next(iter(readers)) if len(readers) == 1 else None))


def export(kind: str, stem: str, title: str, plans: Sequence[Plan]) -> bytes:
    """A HEC-RAS project as a zip, or the first plan as a HEC-2 deck."""
    if kind == "hec-2":
        return write_deck(plans[0])
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as file:
        for name, data in write_project(stem, title, plans).items():
            file.writestr(name, data)
    return archive.getvalue()


def _labels(paths: Sequence[str]) -> list[str]:
    """Each path's end, which fits a plan's name. Paths that end alike also show where they begin to differ."""
    lowered = [path.lower() for path in paths]
    by_end: dict[str, list[str]] = {}
    for path in lowered:
        by_end.setdefault(path[-_LONGEST_LABEL:], []).append(path)
    labels: dict[str, str] = {}
    for end, alike in by_end.items():
        differ = next((at for at, marks in enumerate(zip(*alike, strict=False)) if len(set(marks)) > 1), 0)
        start = max(alike[0].rfind("/", 0, differ) + 1, differ - 15)
        labels |= {path: f"{path[start : start + 30]}...{end[-35:]}" if len(alike) > 1 else end for path in alike}
    return told_apart(labels[path] for path in lowered)


def _why_no_model(files: Files) -> str:
    for name in files:
        for suffix, (what, others) in _PARTS.items():
            if re.fullmatch(suffix, PurePosixPath(name).suffix.lower()):
                return f"{name} is {what}. Give {others} with it, or the project's whole folder as a zip."
    return "There is no HEC-RAS plan (.p01) or HEC-2 deck here. Give the project's folder as a zip."


def _readers(folder: Path, paths: Iterable[Path]) -> Files:
    """A zip among a project's files is a copy of it."""
    kept = sorted(path for path in paths if path.suffix.lower() != ".zip")
    return {path.relative_to(folder).as_posix(): partial(_read_path, path) for path in kept}


def _all_under(folder: Path) -> list[Path]:
    paths = list(islice(folder.rglob("*"), MOST_FILES + 1))
    if len(paths) > MOST_FILES:
        raise InputError(f"The folder holds more than {MOST_FILES:,} files. Name the project's own, or its plan.")
    return [path for path in paths if _is_file_in(folder, path) and not path.name.startswith("._")]


def _below(folder: Path, place: str) -> Path | None:
    """The file at this place, in any letter case."""
    path: Path | None = folder
    for part in place.lower().split("/"):
        inside = path.iterdir() if path and path.is_dir() else ()
        path = next((each for each in inside if each.name.lower() == part), None)
    return path if path and _is_file_in(folder, path) else None


def _is_file_in(folder: Path, path: Path) -> bool:
    """A link may lead out of the folder, and is then not followed."""
    return path.is_file() and path.resolve().is_relative_to(folder.resolve())


def _read_path(path: Path) -> bytes:
    if path.stat().st_size > MOST_FILE_BYTES:
        raise InputError(f"{path.name} is larger than {MOST_FILE_BYTES // 1_000_000} MB.")
    return path.read_bytes()
