"""Bytes to text, in whatever encoding Windows, a spreadsheet or an editor saved them."""

import codecs
import re

from hydraulics.core.errors import InputError

MOST_BYTES = 20_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = {
    "cp1252": "Windows-1252 (Western)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "cp932": "Shift JIS (Japanese)",
    "gbk": "GBK (Chinese)",
    "cp949": "Windows-949 (Korean)",
}
_MIXED = "UTF-8 mixed with Windows-1252"


def check_size(data: bytes, most_bytes: int | None) -> None:
    if most_bytes and len(data) > most_bytes:
        raise InputError(f"The file is larger than {most_bytes // 1_000_000} MB.")


def decode(data: bytes, most_bytes: int | None = MOST_BYTES) -> str:
    return decode_or_guess(data, most_bytes)[0]


def decode_or_guess(data: bytes, most_bytes: int | None = MOST_BYTES) -> tuple[str, str]:
    """The text, and the name of its encoding if that had to be guessed."""
    check_size(data, most_bytes)
    if data.startswith(b"PK\x03\x04"):
        raise InputError("This is a workbook or an archive, where a text file is wanted.")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old Office file, or one with a password. Save the sheet as xlsx or CSV.")
    try:
        text, guessed = data.decode(unicode_form(data)), ""
    except UnicodeDecodeError:
        text, guessed = decode_as_guessed(data, guess_encoding(data))
    if "\0" in text:
        raise InputError("This is not a text file.")
    return text.rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n"), guessed


def unicode_form(start: bytes) -> str:
    """Which of Unicode's encodings a file that begins so is in, if it is in any."""
    if marked := next((name for mark, name in _MARKS if start.startswith(mark)), None):
        return marked
    if start[:200].count(0) > len(start[:200]) // 3:
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return "utf-8-sig"


def is_json(start: bytes) -> bool:
    """Whether a file begins as a study does, in any encoding."""
    return start.translate(None, b"\x00\xef\xbb\xbf\xfe\xff").lstrip().startswith(b"{")


def guess_note(guessed: str) -> str:
    return f"The file is not valid UTF-8, so it is read as {guessed}. Check its names, or save it as UTF-8."


def guess_encoding(data: bytes) -> str:
    """A stray byte, as from a row that an older program added, must not spoil every other name in a UTF-8 file."""
    whole = data.decode("utf-8", errors="ignore")
    strays, accented = len(data) - len(whole.encode()), len(whole) - len(whole.encode("ascii", errors="ignore"))
    return _MIXED if data.startswith(codecs.BOM_UTF8) or accented >= strays > 0 else code_page(data)


def decode_as_guessed(data: bytes, guess: str) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    if guess == _MIXED:
        western = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(0x80, 0x100)}
        return data.decode("utf-8-sig", errors="surrogateescape").translate(western), _MIXED
    return data.decode(guess, errors="replace"), CODE_PAGES[guess]


def code_page(data: bytes) -> str:
    """Western, unless whole words are outside ASCII. Digits are the same in all, so a guess cannot change a number."""
    runs = re.findall(rb"(?:[\x80-\xff][@-~]?){4,}", data[:200_000])
    if not runs:
        return "cp1252"
    from charset_normalizer import from_bytes

    # Nearly any pairs of bytes are Korean of some kind, so that is tried only if they are its everyday syllables.
    words = b" ".join(runs)
    korean = re.fullmatch(rb"(?:[\xa1-\xc8][\xa1-\xfe]|[ -~])+", words)
    guess = from_bytes(words, cp_isolation=["cp1251", "cp932", "gbk", *["cp949"] * bool(korean)]).best()
    return guess.encoding if guess and guess.encoding in CODE_PAGES else "cp1252"
