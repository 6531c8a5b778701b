"""Mapping Baxter's flood on its own terrain, and on ten times the cells. Exits 1 if a target is missed."""

import io
import math
import multiprocessing
import os
import re
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

MOST_SECONDS, MOST_MB = 10, 500
TIMES_CELLS, MOST_TIMES_AS_LONG = 10, 12
SAME_MEMORY = 1.2  # the outlines are held whole, and have three times the corners


def run_map(model: Path, terrain: Path, folder: Path) -> tuple[float, float, float]:
    """The processor's seconds in all and after the imports, and the most megabytes. Call in a new process."""
    from floodreview.commands.map import map as command

    outputs = "--depth", folder / "depth.tif", "--boundary", folder / "flood.gpkg"
    start = time.process_time()
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        command([*map(str, (model, terrain, *outputs)), "--height-unit=ft", "--profile=Big"], standalone_mode=False)
    peak_kb = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]
    return time.process_time(), time.process_time() - start, int(peak_kb) / 1024


def write_finer(source: Path, path: Path) -> tuple[int, int]:
    """The same ground in smaller cells. Returns the count of cells, before and after."""
    from hydraulics.formats.terrain import open_terrain
    from tests.floods import write_tiff
    from tests.grounds import Formula

    with open_terrain(source, height_unit="ft") as terrain:
        own = terrain.grid
        finer = Formula(None, own.bounds, own.cell / math.sqrt(TIMES_CELLS), terrain.system)
        finer.read_ft = terrain.read_ft
        write_tiff(finer, path)
    return own.rows * own.columns, finer.grid.rows * finer.grid.columns


def apart(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main() -> int:
    if not (reference := os.environ.get("FLOODREVIEW_REFERENCE")):
        print("Skipped: FLOODREVIEW_REFERENCE does not name the folder of reference data.")
        return 0
    root = Path(reference, "reference") if Path(reference, "reference").is_dir() else Path(reference)
    model, own = root / "hecras/models/usace-baxter", root / "terrain/baxter"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cells = apart(write_finer, own, folder / "finer.tif")
        runs = [apart(run_map, model, terrain, folder) for terrain in (own, folder / "finer.tif")]
    print("| Cells | Whole command (s) | Without starting Python (s) | Memory (MB) |\n" + "|---" * 4 + "|")
    for count, (whole, work, mb) in zip(cells, runs, strict=True):
        print(f"| {count:,} | {whole:.1f} | {work:.1f} | {mb:.0f} |")
    (whole, work, mb), (_, more_work, more_mb) = runs
    targets = {
        f"under {MOST_SECONDS} s": whole < MOST_SECONDS,
        f"under {MOST_MB} MB": max(mb, more_mb) < MOST_MB,
        f"at most {MOST_TIMES_AS_LONG} times as long": more_work <= MOST_TIMES_AS_LONG * work,
        "the same memory": more_mb <= SAME_MEMORY * mb,
    }
    for target in (target for target, is_met in targets.items() if not is_met):
        print(f"Missed: {target}.")
    return int(not all(targets.values()))


if __name__ == "__main__":
    sys.exit(main())
