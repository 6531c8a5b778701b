"""What the commands that take a TERRAIN share."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, dataclass
from functools import wraps
from pathlib import Path
from typing import Any

import click

from floodreview.commands.common import options_named, print_notes
from hydraulics.core.datums import DATUMS
from hydraulics.formats.terrain import open_terrain
from hydraulics.formats.terrain.stated import HEIGHT_UNITS, Stated
from hydraulics.terrain.surface import Terrain

_FLAGS = {
    "height_unit": "--height-unit",
    "datum": "--terrain-datum",
    "system": "--terrain-system",
    "surface": "--surface",
}
_PARAMETERS = (
    click.argument("terrain_path", metavar="TERRAIN", type=click.Path(exists=True, path_type=Path)),
    click.option("--height-unit", type=click.Choice(list(HEIGHT_UNITS)), help="Of the terrain, if it does not say."),
    click.option("--terrain-datum", type=click.Choice(list(DATUMS)), help="Of the terrain, if it does not say."),
    click.option("--terrain-system", metavar="EPSG", default="", help="Of the terrain, if it does not say."),
    click.option("--surface", default="", help="Which surface of a LandXML file that holds several."),
)


@dataclass(frozen=True)
class GivenTerrain:
    path: Path
    stated: Stated

    @contextmanager
    def open(self) -> Iterator[Terrain]:
        """Prints the reader's notes, and names the option at fault."""
        with ExitStack() as stack:
            with options_named(_FLAGS):
                terrain = stack.enter_context(open_terrain(self.path, **asdict(self.stated)))
            print_notes(self.path, terrain.notes)
            yield terrain


def terrain_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the argument TERRAIN and its options. The command is given them as one `GivenTerrain`, `terrain`."""

    @wraps(command)
    def gathered(**given: Any) -> None:
        stated = Stated(*map(given.pop, ("height_unit", "terrain_system", "terrain_datum", "surface")))
        command(terrain=GivenTerrain(given.pop("terrain_path"), stated), **given)

    decorated: Callable[..., None] = gathered
    for parameter in reversed(_PARAMETERS):
        decorated = parameter(decorated)
    return decorated
