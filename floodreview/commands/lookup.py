"""The command that reads FEMA's map at a point, or under every parcel of a layer."""

import re
from pathlib import Path
from textwrap import fill

import click
import shapely

from floodreview.commands.common import Record, emit, output_options, print_notes
from hydraulics.core.errors import InputError
from hydraulics.formats.gis import read_map, read_parcels
from hydraulics.maps.flood_map import FloodMap
from hydraulics.maps.lookup import Lookup, look_up
from hydraulics.maps.pieces import in_pieces
from hydraulics.rules.provisions import RULE_SETS

_LAYERS = click.Path(exists=True, path_type=Path)  # a file, or a folder of them


@click.command()
@click.argument("path", metavar="MAP", type=_LAYERS)
@click.option("--at", metavar="LON,LAT", help="A point, as in --at=-112.07,33.45.")
@click.option("--parcels", "parcels_path", metavar="LAYER", type=_LAYERS, help="Answer for each parcel of this layer.")
@click.option("--number-field", default="", help="The field of the parcel number, if it has an unusual name.")
@click.option("--rules", type=click.Choice(list(RULE_SETS)), default="nfip", help="Whose required height. [nfip]")
@output_options
def lookup(
    path: Path, at: str | None, parcels_path: Path | None, number_field: str, rules: str, style: str | None
) -> None:
    """Give the flood zone, floodway, BFE and panel from FEMA's map.

    MAP is FEMA's download, as a zip, folder or geodatabase, or one layer of zones.
    """
    if (at is None) == (parcels_path is None):
        raise InputError("Give either --at=LON,LAT or --parcels LAYER.")
    if parcels_path:
        lots = list(layer := read_parcels(parcels_path, field=number_field))
        print_notes(parcels_path, layer.notes)
        atlas = _open(path, shapely.box(*shapely.total_bounds([lot.outline for lot in lots])))
        records = [{"number": lot.number, **_record(look_up(atlas, lot.outline, rules))} for lot in lots]
        emit(style, records, list(map(_in_words, records)))
        return
    point = _point(at or "")
    found = look_up(_open(path, point), point, rules)
    if style:
        emit(style, found.model_dump(mode="json"), [_in_words(_record(found))])
        return
    click.echo(fill(found.headline, 100))
    for label, text in found.rows:
        click.echo(fill(text, 100, initial_indent=f"\n{label:22}", subsequent_indent=" " * 22))


def _open(path: Path, within: shapely.Geometry) -> FloodMap:
    atlas = FloodMap(in_pieces(features := read_map(path, within=within)))
    print_notes(path, features.notes)
    return atlas


def _point(text: str) -> shapely.Point:
    number = r"\s*([-+]?\d{1,3}(?:\.\d*)?)\s*"
    if not (given := re.fullmatch(f"{number},{number}", text, re.ASCII)) or abs(float(given[1])) > 180:
        raise InputError(f"--at: “{text[:40]}” is not a longitude and a latitude in degrees, such as -112.07,33.45.")
    longitude, latitude = float(given[1]), float(given[2])
    if latitude < -60 or latitude > 90:  # Web maps give the latitude first, and no FEMA map lies so far south.
        raise InputError(
            f"--at: {given[2]} is not the latitude of any place on FEMA's maps. The longitude comes first."
        )
    return shapely.Point(longitude, latitude)


def _record(found: Lookup) -> Record:
    brief = found.model_dump(exclude={"headline", "rows", "lines", "map", "best_available"})
    return brief | {"floodway_distance_ft": found.map.floodway_distance_ft, "unmapped": found.map.unmapped}


def _in_words(record: Record) -> Record:
    """A table says true and false as JSON does."""
    return {name: str(value).lower() if isinstance(value, bool) else value for name, value in record.items()}
