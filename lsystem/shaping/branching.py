"""Sums and paths over a tree of parent indices, by pointer jumping. Item 0 is the root, with parent -1.

parent   -1  0  1  1  3       0 - 1 - 3 - 4
length    0  2  1  1  2            \\ 2
from_root 0  2  3  3  5
to_tips   6  6  1  3  2       so 3 is the heir of 1, and the trunk is 0, 1, 3, 4
"""

import numpy as np

from .. import chance
from ..arrays import Array, Floats, Ints, Mask, accumulate, roots, with_last


def from_root(parent: Ints, values: Array) -> Array:
    """Each item's value plus those of its ancestors. Items run along the first axis; masks are or-ed."""
    return accumulate(parent, values.T, 0, np.add)[..., :-1].T


def to_tips(parent: Ints, values: Array, combine: np.ufunc = np.add) -> Array:
    """Each item's value combined with those of all its descendants."""
    total, above = with_last(values, 0), with_last(parent, -1)
    while above.max() >= 0:
        combine.at(total, above[:-1], total[:-1].copy())
        above = above.take(above)
    return total[:-1]


def leading_to(parent: Ints, marked: Mask) -> Mask:
    """The marked items and all their ancestors."""
    return to_tips(parent, marked.astype(np.float64)) > 0


def nearest_marked(parent: Ints, marked: Mask) -> Ints:
    """For each item, itself or its nearest ancestor that is marked; the root if there is none."""
    return roots(np.where(marked | (parent < 0), np.arange(len(parent)), parent))


def child_counts(parent: Ints) -> Ints:
    return np.bincount(parent[1:], minlength=len(parent))


def heirs(parent: Ints, load: Floats) -> Mask:
    """The root, and of each item the child with the greatest load."""
    order = np.lexsort((-load, parent))
    is_heir = np.ones(len(parent), bool)
    is_heir[order[1:]] = parent[order[1:]] != parent[order[:-1]]
    return is_heir


def trunk_of(parent: Ints, load: Floats) -> Mask:
    """The path from the root that takes the heir at every fork."""
    return ~from_root(parent, ~heirs(parent, load))


def lengths(vectors: Floats) -> Floats:
    """(n,) of (n, 3) or (n, 2) vectors."""
    return np.sqrt(np.einsum("ij,ij->i", vectors, vectors))


def directions(vectors: Floats) -> Floats:
    """(n, 3) vectors scaled to length one; a zero vector becomes +Z."""
    length = lengths(vectors)[:, None]
    return np.where(length > 1e-18, vectors / np.maximum(length, 1e-18), (0, 0, 1))


def bearings(vectors: Floats) -> Floats:
    """Radians from +X toward +Y."""
    return np.arctan2(vectors[:, 1], vectors[:, 0])


def turned(vectors: Floats, radians: Floats) -> Floats:
    """(n, ..., 3) vectors, each row turned about the vertical by its own angle."""
    shape = (-1, *[1] * (vectors.ndim - 2))
    cosine, sine = np.cos(radians).reshape(shape), np.sin(radians).reshape(shape)
    x, y, z = np.moveaxis(vectors, -1, 0)
    return np.stack([x * cosine - y * sine, x * sine + y * cosine, z], axis=-1, dtype=vectors.dtype)


def draws(seed: int, purpose: str, rows: int, count: int) -> Floats:
    """(rows, count) numbers in [0, 1) that depend on nothing but the arguments."""
    return chance.uniform(chance.seed_keys([seed]) + chance.places(count), chance.salts(purpose, rows))
