"""Chance as a hash of 64-bit keys, one number at a time."""

import struct
import zlib
from functools import cache

GOLDEN = 0x9E3779B97F4A7C15
WRAP = 2**64


def mix(key: int) -> int:
    """The SplitMix64 finalizer."""
    key = (key ^ key >> 30) * 0xBF58476D1CE4E5B9 % WRAP
    key = (key ^ key >> 27) * 0x94D049BB133111EB % WRAP
    return key ^ key >> 31


def seed_key(seed: int) -> int:
    return mix((seed + GOLDEN) % WRAP)


def child_keys(key: int, count: int) -> list[int]:
    mixed = mix(key)
    return [(mixed + (place + 1) * GOLDEN) % WRAP for place in range(count)]


@cache
def salt(purpose: str, index: int = 0) -> int:
    """Tells one draw from every other that is made with the same key."""
    return mix(((index + 1) * GOLDEN + zlib.crc32(purpose.encode())) % WRAP)


def uniform(key: int, salted: int) -> float:
    """In [0, 1)."""
    return (mix(key ^ salted) >> 11) / 2**53


def dice(number: float, key: int) -> float:
    (bits,) = struct.unpack("Q", struct.pack("d", number + 0.0))
    return uniform(key ^ mix(bits ^ salt("dice")), salt("dice"))


def between(span: tuple[float, float], share: float) -> float:
    return span[0] + (span[1] - span[0]) * share
