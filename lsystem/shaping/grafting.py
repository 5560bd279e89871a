"""Ways to add wood to a plant: more joints, copies of branches, and new shoots.

Subdividing rows of parent (-1, 0, 1) into (1, 3, 1) pieces gives the parents (-1, 0, 1, 2, 3): each piece
hangs from the one before it, and a first piece from the last piece of its old parent.
"""

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Ints, Mask, run_starts, select, spans, where
from .branching import directions, draws, nearest_marked, turned
from .plant import Plant, Wood

_MOST_JOINTS = 600
"""A shoot looks for the nearest among this many joints; more would cost time and show nothing."""


def subdivided(plant: Plant, rows: Mask, longest: float) -> Plant:
    """With these rows split into equal pieces no longer than `longest`."""
    wood = plant.wood
    pieces = np.where(rows, np.ceil(plant.length / longest).clip(1, 64), 1).astype(np.intp)
    old, first = np.arange(len(wood)).repeat(pieces), run_starts(pieces)
    piece, last = np.arange(len(old)) - first[old], np.append(first + pieces - 1, -1)
    end_width = np.zeros(len(wood) + 1)
    np.maximum.at(end_width, wood.parent, wood.width)
    taper = np.where(end_width[:-1] > 0, end_width[:-1] - wood.width, 0)
    split = replace(
        select(wood, old),
        start=wood.at(old, piece / pieces[old]),
        end=wood.at(old, (piece + 1) / pieces[old]),
        width=wood.width[old] + taper[old] * piece / pieces[old],
        parent=np.where(piece > 0, np.arange(len(old)) - 1, last[wood.parent[old]]),
        is_joined=wood.is_joined[old] | (piece > 0),
    )
    host = plant.leaves.host
    host = np.minimum(first[host] + (plant.share_along() * pieces[host]).astype(np.intp), last[host])
    return replace(plant, wood=split).with_leaves(host=host)


def grafted(
    stock: Plant, joints: Ints, donor: Plant, heads: Ints, turn: Floats, scale: Floats, seed: int
) -> Plant:
    """`stock` with, at the end of each of `joints`, a copy of the branch of `donor` that starts at a head.

    A copy is turned only about the vertical, so that what hung down or lay level still does.
    No head may lie within another's branch.
    """
    is_head = np.zeros(len(donor.wood), bool)
    is_head[heads] = True
    branch = nearest_marked(donor.wood.parent, is_head)
    rows, copy, place, first = _members(branch, heads)
    leaf_rows, leaf_copy, _, _ = _members(branch[donor.leaves.host], heads)
    wood, leaves = select(donor.wood, rows), select(donor.leaves, leaf_rows)
    first += len(stock.wood)

    def moved(points: Floats, copy: Ints) -> Floats:
        offset = turned(points - donor.wood.start[heads][copy], turn[copy])
        return stock.wood.end[joints][copy] + offset * scale[copy, None]

    wood = replace(
        wood,
        start=moved(wood.start, copy),
        end=moved(wood.end, copy),
        left=turned(wood.left, turn[copy]),
        width=wood.width * scale[copy],
        parent=np.where(is_head[rows], joints[copy], first[copy] + place[wood.parent]),
        is_joined=wood.is_joined | is_head[rows],
        depth=wood.depth + (stock.wood.depth[joints] + 1 - donor.wood.depth[heads])[copy],
    )
    leaves = replace(
        leaves,
        position=moved(leaves.position, leaf_copy),
        frame=turned(leaves.frame, turn[leaf_copy]),
        size=leaves.size * scale[leaf_copy],
        rank=draws(seed, "grafted rank", 1, len(leaves))[0],
        host=first[leaf_copy] + place[leaves.host],
    )
    return stock.with_more(wood, leaves)


def _members(group: Ints, wanted: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """The items of each wanted group in turn; the turn of each; every item's place in its group; and
    where each turn begins."""
    order = group.argsort(kind="stable")
    counts = np.bincount(group, minlength=wanted.max(initial=0) + 1)
    starts = run_starts(counts)
    place = np.empty_like(order)
    place[order] = np.arange(len(order)) - starts[group[order]]
    turn = np.arange(len(wanted)).repeat(counts[wanted])
    return order[spans(starts[wanted], counts[wanted])], turn, place, run_starts(counts[wanted])


def nearest_joints(plant: Plant, allowed: Mask, targets: Floats) -> Ints:
    """For each of (n, 3) targets, the allowed row of wood whose end is nearest."""
    rows = where(allowed)
    rows = rows[:: len(rows) // _MOST_JOINTS + 1]
    ends = plant.wood.end[rows]
    return rows[(np.einsum("ij,ij->i", ends, ends) / 2 - targets @ ends.T).argmin(axis=1)]


def shoots(plant: Plant, joints: Ints, ends: Floats, width: float) -> Wood:
    """Straight new wood from these joints, which looks like what it grows from and is no thicker."""
    bearer = select(plant.wood, joints)
    return replace(
        bearer,
        start=bearer.end,
        end=ends,
        left=directions(np.cross(ends - bearer.end, (0.6, 0.8, 0))),
        width=np.minimum(bearer.width, width),
        parent=joints,
        is_joined=np.ones(len(joints), bool),
        depth=bearer.depth + 1,
    )
