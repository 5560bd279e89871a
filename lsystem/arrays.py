"""Array types, and the few index tricks that every stage shares."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Complexes = NDArray[np.complexfloating[Any, Any]]
Ints = NDArray[np.integer[Any]]
Keys = NDArray[np.uint64]
Bytes = NDArray[np.uint8]
Mask = NDArray[np.bool_]
Array = NDArray[Any]

_Table = TypeVar("_Table", bound=Any)


def where(mask: Mask) -> Ints:
    """The indices at which a flat mask is true."""
    return mask.nonzero()[0]


def run_starts(counts: Ints) -> Ints:
    """Where each run begins when runs of these lengths are laid end to end."""
    return counts.cumsum() - counts


def run_lengths(starts: Ints, total: int) -> Ints:
    """The reverse of `run_starts`, for runs that have `total` items together."""
    lengths = np.empty_like(starts)
    lengths[:-1], lengths[-1:] = starts[1:], total
    lengths -= starts
    return lengths


def with_last(items: Array, last: Any) -> Array:
    """As `np.append`, at a third of its cost for each call."""
    longer = np.empty(len(items) + 1, items.dtype)
    longer[:-1], longer[-1] = items, last
    return longer


def with_first(first: Any, items: Array) -> Array:
    longer = np.empty(len(items) + 1, items.dtype)
    longer[0], longer[1:] = first, items
    return longer


def spans(starts: Ints, counts: Ints) -> Ints:
    """`arange(start, start + count)` for each pair, joined."""
    shift = (starts - run_starts(counts)).repeat(counts)
    return shift + np.arange(len(shift))


def select(table: _Table, rows: Ints | Mask | slice) -> _Table:
    """Some rows of a dataclass whose arrays all have one row an item."""
    return type(table)(
        *[data[rows] if isinstance(data, np.ndarray) else data for data in vars(table).values()]
    )


def roots(pointer: Ints) -> Ints:
    """Follow each pointer until it reaches an item that points at itself, by pointer jumping."""
    while np.count_nonzero((further := pointer.take(pointer)) != pointer):
        pointer = further
    return pointer


def on_chain(following: Ints) -> Mask:
    """The items visited from item 0, by pointer jumping. Each points ahead, at most one past the end."""
    jump = with_last(following, len(following))
    visited = np.zeros(len(jump), bool)
    visited[0] = True
    while not visited[-1]:
        visited[jump[visited]] = True
        jump = jump.take(jump)
    return visited[:-1]


def accumulate(parent: Ints, values: Array, identity: Any, combine: Callable[[Array, Array], Array]) -> Array:
    """Combine each item's value with those of all its ancestors, root first, by pointer jumping.

    `parent` is -1 at a root, and items run along the last axis of `values`. The result ends with one
    more item, the identity, so that indexing it with -1 means "nothing yet". Each round doubles the reach:

        parent    -1  0  1  2  1
        values     1  1  1  1  5
        round 1    1  2  2  2  6
        round 2    1  2  3  4  7
    """
    count = len(parent)
    total = np.empty((*values.shape[:-1], count + 1), values.dtype)
    total[..., :count] = values
    total[..., count] = identity
    above = with_last(parent, -1)
    while len(unfinished := where(above >= 0)):
        if 4 * len(unfinished) > count:
            total = combine(total.take(above, axis=-1), total)
        else:  # a few long paths, such as a trunk, need not keep all the others busy
            own = total.take(unfinished, axis=-1)
            total[..., unfinished] = combine(total.take(above[unfinished], axis=-1), own)
        above = above.take(above)
    return total


def dot(a: Floats, b: Floats) -> Floats:
    """Dot products of vectors that run along the first axis: (3, n) gives (n,)."""
    products = a * b
    return products[0] + products[1] + products[2]


def cross(a: Floats, b: Floats) -> Floats:
    """Cross products of (3, n) vectors."""
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])


def unit(vectors: Floats) -> Floats:
    """(3, n) vectors scaled to length one; a zero vector becomes +Z."""
    length = np.sqrt(dot(vectors, vectors))
    if length.min(initial=1) >= 1e-18:
        return vectors / length
    none = length < 1e-18
    scaled = vectors / (length + none)
    scaled[2] += none
    return scaled


def fraction(values: Floats) -> Floats:
    """As `values % 1`, twenty times as fast."""
    return values - np.floor(values)


def smoothstep(low: Any, high: Any, value: Any) -> Any:
    share = np.minimum(np.maximum((value - low) / (high - low), 0), 1)
    return share * share * (3 - 2 * share)


def bilinear(grid: Array, x: Floats, y: Floats) -> Floats:
    """A (rows, columns) grid at fractional indices, level with its edge beyond it."""
    x, y = np.clip(x, 0, grid.shape[1] - 1), np.clip(y, 0, grid.shape[0] - 1)
    column = np.minimum(x.astype(np.intp), grid.shape[1] - 2)
    row = np.minimum(y.astype(np.intp), grid.shape[0] - 2)
    x, y = x - column, y - row
    lower = grid[row, column] * (1 - x) + grid[row, column + 1] * x
    upper = grid[row + 1, column] * (1 - x) + grid[row + 1, column + 1] * x
    return lower + (upper - lower) * y
