"""Counter-based random numbers, so that a tree is the same alone, in a batch and on any machine.

Each module has a 64-bit *key*, hashed from its parent's key and its place in the successor. A draw hashes
that key with a *salt* that names its purpose. There is no generator whose state could depend on the order.

These numbers decide what every stored seed grows. They must never change.
"""

import zlib
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from .arrays import Floats, Keys

_GOLDEN = 0x9E3779B97F4A7C15
# Arrays of no dimension, which NumPy need not convert at every use.
_MULTIPLIERS = [np.array(number, np.uint64) for number in (0xBF58476D1CE4E5B9, 0x94D049BB133111EB)]
_SHIFTS = [np.array(bits, np.uint64) for bits in (30, 27, 31, 11)]


def mix(keys: Keys) -> Keys:
    """Scramble 64-bit keys one to one (the SplitMix64 finalizer of Steele, Lea and Flood)."""
    mixed = keys ^ (keys >> _SHIFTS[0])
    mixed *= _MULTIPLIERS[0]
    mixed ^= mixed >> _SHIFTS[1]
    mixed *= _MULTIPLIERS[1]
    mixed ^= mixed >> _SHIFTS[2]
    return mixed


def seed_keys(seeds: Iterable[int]) -> Keys:
    return mix(np.array([(int(seed) + _GOLDEN) % 2**64 for seed in seeds], dtype=np.uint64))


def places(count: int) -> Keys:
    """What is added to a mixed key to make the keys of its first `count` children."""
    return np.arange(1, count + 1, dtype=np.uint64) * np.uint64(_GOLDEN)


@lru_cache(maxsize=1024)
def salts(purpose: str, count: int = 1) -> Keys:
    """Keys that tell `count` draws for one purpose from all other draws."""
    return mix(places(count) + np.uint64(zlib.crc32(purpose.encode(errors="replace"))))


def uniform(keys: Keys, salt: Keys) -> Floats:
    """Numbers in [0, 1), shaped (salts, keys)."""
    bits = mix(salt[:, None] ^ keys)
    bits >>= _SHIFTS[3]
    shares = bits.view(np.int64).astype(np.float64)
    shares *= 2.0**-53
    return shares


def between(span: tuple[float, float], share: Floats) -> Floats:
    return span[0] + (span[1] - span[0]) * share
