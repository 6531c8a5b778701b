"""What a surveyor's description says of a shot: that it is ground, that it is not, or nothing that we know."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache


class Kind(Enum):
    NOT_GROUND = auto()
    STRUCTURE = auto()  # not ground either, but it may be the crest of a road or a levee
    GROUND = auto()
    LIKELY = auto()  # such as TOP or ROAD: ground, unless it stands above the shots on both sides
    UNKNOWN = auto()


def _any_of(*patterns: str) -> re.Pattern[str]:
    """Whole words, where a blank may be left out."""
    return re.compile(rf"\b({'|'.join(patterns).replace(' ', ' ?')})S?\b")


SECTION_NAME = re.compile(r"\b(xs|x-?sec|sec|section)[ _-]?(\d[\d.+]*\w?|[a-z]\b)", re.IGNORECASE)

_WATER = "(WATER|WTR|WAT|HO)"
_EDGE = _any_of(f"(EDGE?|EO) (OF )?{_WATER}", f"{_WATER}S? EDGE?", "[LR]?EO?W[LR]?|[LR]?WE")
_SURFACE = _any_of(
    f"((TOP|LOW) (OF )?)?{_WATER} (SURF(ACE)?|SFC|LEVEL|LVL|LINE|EL(EV(ATION)?)?)?",
    "[LR]?WS(E|EL|ELEV|L|R|URF)?|WL|AGUA",
)
_MARKS = _any_of(
    f"(HIGH|HI) {_WATER} (MARK|LINE)?|{_WATER} MARK|O?HW[ML]?|BFE|ICE",
    "(FLOOD|DEBRIS|DRIFT|WRACK|TRASH|SEED|MUD|SILT|STAIN) (MARK|LINE|LEVEL|EL(EV(ATION)?)?)",
    "T?BM|BENCH MARK|CP|CONTROL|CTRL|MON(UMENT)?|BACK SIGHT|(CHECK|CHK) SHOT|NO ELEVATION",
    "FFE?|FLOOR|ROOF|EAVE|OH[EW]|OVERHEAD|POWER LINE",
    "LOW? (CHORD|CORD|STEEL|BEAM)|SOFFIT|GIRDER|BEAM|UNDERSIDE|OBV(ERT)?",
    "HAND RAIL|RAILING|TOP (OF )?(FENCE|POST|PIPE|CULV(ERT)?|PIER|NUT|STAKE)|(PIPE|CULV(ERT)?) (TOP|CROWN)",
)
_STRUCTURES = _any_of(
    "(BRIDGE |BR |BRG )?DECK|BR?DK|HIGH CHORD|PARAPET",
    "TOP (OF )?(BRIDGE|(HEAD |WING )?WALL|RAIL)|(BRIDGE|WALL) TOP|TOW",
)
_GROUND = _any_of(
    "GROUND|GR?ND|GRD|GR|GS|G|NG|EG|OG|TOPO|SPOT|NATURAL|TERRAIN|GRADE|GB|BREAK|BRK|SLOPE",
    "[LR]?(TOE|TOB|BOB|TB|BB|OB|FP)[LR]?|TOS|[LR]B|[LR]BF|BKF|BANK|BANKFULL|BNK|OVERBANK|FLOOD PLAIN|TERRACE",
    "THALWEG|THAL|THW|TWG|FL|FLOW LINE|(STREAM |CREEK |RIVER )?BED|CHANNEL|CHAN|CHNL|CH|DITCH|SWALE|LEVEE|BERM|DIKE",
)
_LIKELY = _any_of(
    "TOP|BOTTOM|BOT|BTM|EDGE|OF|THE|AND|LEFT|RIGHT|LT|RT|L|R|CL|C|CENTER( LINE)?|CENTRE|BEGIN|START|END|SHOT|POINT",
    "TW|STREAM|CREEK|RIVER|WASH|LOW|BAR|BENCH|SAND|GRAVEL|ROCK|RIP RAP|GRASS|FIELD|BRUSH|TREE( LINE)?|FENCE( LINE)?",
    "ROAD|RD|[LR]?EP|EOP|PAVEMENT|SHOULDER|CURB|GUTTER|WALK|TRAIL|DRIVE|[LR]?PIN|EXISTING|EX",
)
# In "GND AT BRIDGE DECK" and "WS NEAR TOE", what follows only says where.
_WHERE = re.compile(r" (AT|NEAR|UNDER|BELOW|BENEATH|BY|BESIDE|IN WATER)\b.*")
_BED = _any_of("(VALLEY|CHANNEL|CANYON|WASH) FLOOR|GRADE CONTROL")  # whose last words alone are not ground


@lru_cache(maxsize=4096)
def code_of(description: str) -> str:
    """The same however it is punctuated or numbered, and whichever section it names.

    >>> code_of("w.s. 2 (XS-14)"), code_of("Water's_Edge"), code_of("204")
    ('WS', 'WATERS EDGE', '204')
    """
    text = unicodedata.normalize("NFKC", description[:200]).replace("_", " ").replace("@", " at ")
    text = re.sub(r"['\N{RIGHT SINGLE QUOTATION MARK}]", "", SECTION_NAME.sub(" ", text))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).upper()
    letters = re.sub(r"(?<=\b\w) (?=\w\b)", "", " ".join(re.findall(r"[^\W\d]+", text)))
    return letters or " ".join(re.findall(r"\d+", text))


@lru_cache(maxsize=4096)
def kind_of(code: str) -> Kind:
    """
    >>> [kind_of(code).name for code in ("HWM LB", "EDGE OF WATER", "BED UNDER DECK", "TOP", "TOP OF QZ")]
    ['NOT_GROUND', 'GROUND', 'GROUND', 'LIKELY', 'UNKNOWN']
    """
    subject = _BED.sub("BED", _WHERE.sub("", code))
    if _MARKS.search(subject):
        return Kind.NOT_GROUND
    if _EDGE.search(subject):
        return Kind.GROUND
    if _SURFACE.search(subject):
        return Kind.NOT_GROUND
    if _STRUCTURES.search(subject):
        return Kind.STRUCTURE
    if _GROUND.search(subject):
        return Kind.GROUND
    return Kind.UNKNOWN if _LIKELY.sub("", subject).strip() else Kind.LIKELY


def sorts_shots(name: str) -> bool:
    """Whether the name of a layer or a group says more than "TOPO": a section, or something that is not ground."""
    return bool(SECTION_NAME.search(name)) or kind_of(code_of(name)) in (Kind.NOT_GROUND, Kind.STRUCTURE)
