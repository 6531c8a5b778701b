"""One small section, as surveyors' programs write it."""

import io

import ezdxf

GROUND = [(0, 110), (20, 106), (25, 101), (40, 100), (55, 101), (60, 106), (100, 111)]
CODES = ["GND", "TOB", "TOE", "THALWEG", "TOE", "TOB", "GND"]
SHOTS = [(*point, code) for point, code in zip(GROUND, CODES, strict=True)]


def with_shot(code, station=30, elevation=104):
    """By default it stands in the channel, over 3 ft above the bed, and is the fourth shot."""
    return sorted([*SHOTS, (station, elevation, code)], key=lambda shot: shot[0])


def placed(shots, downstream_ft=0):
    """Northing, easting, elevation and code, on a 3-4-5 line that runs left to right looking downstream."""
    return [
        (
            round(700_000.5 + 0.6 * x + 0.8 * downstream_ft, 2),
            round(400_000 + 0.8 * x - 0.6 * downstream_ft, 2),
            z,
            code,
        )
        for x, z, code in shots
    ]


def table(rows, heading="", between=","):
    return "\n".join(filter(None, [heading, *(between.join(map(str, row)) for row in rows)]))


def point_file(shots, heading=""):
    return table([(number, *shot) for number, shot in enumerate(placed(shots), start=1)], heading)


def landxml(shots, units='<Imperial linearUnit="USSurveyFoot"/>', more=""):
    points = "\n".join(
        f'<CgPoint name="{number}" desc="{code}">{north} {east} {z}</CgPoint>'
        for number, (north, east, z, code) in enumerate(placed(shots), start=1)
    )
    return (
        '<?xml version="1.0"?>\n<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2">\n'
        f"<Units>{units}</Units>\n<CgPoints>\n{points}\n</CgPoints>{more}\n</LandXML>"
    )


def dxf(shots, drawn_as="layers", units=2, binary=False, version="R2000"):
    """Its codes are layers, labels beside the points, or attributes of blocks; or it is one 3D polyline."""
    drawing = ezdxf.new(version, units=units)
    space, places = drawing.modelspace(), [((east, north, z), code) for north, east, z, code in placed(shots)]
    drawing.blocks.new("SRVPNO1")
    for (x, y, z), code in places:
        if drawn_as == "layers":
            space.add_point((x, y, z), {"layer": f"V-NODE-{code}"})
        elif drawn_as == "labels":
            space.add_point((x, y, z), {"layer": "V-TOPO"})
            space.add_text(code, height=1, dxfattribs={"insert": (x + 1, y - 1)})
            space.add_text(str(z), height=1, dxfattribs={"insert": (x + 1, y + 1)})
        elif drawn_as == "blocks":
            block = space.add_blockref("SRVPNO1", (x, y, 0))
            for tag, value in {"PT#": "7", "ELEV2": str(z), "DESC2": code}.items():
                block.add_attrib(tag, value)
    if drawn_as == "polyline":
        space.add_polyline3d([place for place, _ in places])
    file = io.BytesIO() if binary else io.StringIO()
    drawing.write(file, fmt="bin" if binary else "asc")
    return file.getvalue() if binary else file.getvalue().encode()
