"""Damaged copies of a sample file, the same ones for the same seed."""

import random
import re
from collections.abc import Callable, Iterator

TOKEN = re.compile(rb"[-+]?\d*\.?\d+|[A-Za-z_]+")
# What readers stumble on: no value, the edges of numbers, and the marks of other formats.
AWKWARD = (
    *b"0 -1 -0 . - 1e999 1e-999 1e308 nan inf 99999999999999999999 0.0000001 1,5 null true x".split(),
    *(b"", b" ", b'"', b"'", b",", b";", b"\t", b"\n", b"=", b":", b"#", b"[]", b"{}", b"<", b"&", b"\x00", b"\xff"),
    "²".encode(),
    b"9" * 5000,
)


def mutants(data: bytes, seed: int, count: int) -> Iterator[bytes]:
    """`count` copies of `data`, each with one to three changes to its bytes, tokens or lines."""
    chance = random.Random(seed)
    for _ in range(count):
        mutant = data
        for _ in range(chance.choice((1, 1, 2, 3))):
            mutant = chance.choice(MUTATIONS)(mutant or b" ", chance)
        yield mutant


def _change_bytes(data: bytes, chance: random.Random) -> bytes:
    at = chance.randrange(len(data))
    before, after = data[:at], data[at:]
    return chance.choice(
        (
            before,
            before + after[chance.randint(1, 16) :],
            before + chance.randbytes(1) + after[1:],
            before + bytes([after[0] ^ 1 << chance.randrange(8)]) + after[1:],
            before + chance.choice(AWKWARD) + after,
        )
    )


def _change_token(data: bytes, chance: random.Random) -> bytes:
    tokens = list(TOKEN.finditer(data))
    if not tokens:
        return _change_bytes(data, chance)
    token = chance.choice(tokens)
    other = chance.choice((chance.choice(AWKWARD), chance.choice(tokens)[0], b"-" + token[0]))
    # Padding keeps the columns of a fixed-width format, so that the value itself is what gets read.
    if chance.random() < 0.5:
        other = other.rjust(len(token[0]))
    return data[: token.start()] + other + data[token.end() :]


def _change_lines(data: bytes, chance: random.Random) -> bytes:
    lines = data.splitlines(keepends=True)
    at, to = chance.randrange(len(lines)), chance.randrange(len(lines))
    match chance.choice(("drop", "drop many", "repeat", "swap")):
        case "drop":
            del lines[at]
        case "drop many":
            del lines[min(at, to) : max(at, to)]
        case "repeat":
            lines.insert(to, lines[at])
        case "swap":
            lines[at], lines[to] = lines[to], lines[at]
    return b"".join(lines)


MUTATIONS: tuple[Callable[[bytes, random.Random], bytes], ...] = (
    _change_bytes,
    _change_token,
    _change_token,
    _change_lines,
)
