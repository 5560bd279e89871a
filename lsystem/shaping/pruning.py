"""Cuts a plant to a shape and keeps it out of others, then lets it leaf out again where it was cut.

Each segment is sampled along its length, and its first crossing is found by bisection. With a wall at
x = 2.5, a limb with joints at x = 0, 2, 4, 6 keeps the shares 1, 0.25 and 0 of its three segments.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Ints, Mask, run_starts, select, spans, where
from .branching import directions, draws, from_root, leading_to, lengths, nearest_marked, to_tips
from .grafting import nearest_joints, shoots, subdivided
from .plant import POLYGON, Leaves, Plant
from .volumes import Volume

PIPE = 2.1
"""Width follows the wood carried to the power 1/PIPE: the pipe model of Shinozaki and others (1964)."""
_CLEARANCE = 0.01
"""Wood keeps this share of the plant's height away from a wall."""
_MOST_SAMPLES = 200_000
_BISECTIONS = 6
_TUFT = 6
"""Leaves at each cut."""
_COVER = 9.0
"""Square meters of leaf cards on a square meter of clipped surface. A card is mostly holes."""
_LEAVES_A_SHOOT = 5
_SHOOT_ORDERS = ((25, 0.55), (5, 0.6), (1, 1.0))
"""One shoot in so many grows first, this share of the way, so that the later ones fork from it."""
_HULL = directions(np.array(list(np.ndindex(5, 5, 3)), np.float64) - (2, 2, 0))
"""Level and upward directions. The plant's extent along them bounds where it can regrow."""


@dataclass(frozen=True)
class Room:
    """Inside `shape`, if there is one, and outside every wall."""

    shape: Volume | None
    walls: list[Volume]
    step: float = 1
    """Meters between the samples along a line."""

    def contains(self, points: Floats) -> Mask:
        inside = np.ones(len(points), bool) if self.shape is None else self.shape.contains(points)
        for wall in self.walls:
            inside &= ~wall.contains(points)
        return inside

    def samples(self, start: Floats, end: Floats) -> tuple[Ints, Floats, Floats, Mask]:
        """Points along each line, both ends included: their line, share, spacing and whether they are in."""
        length = lengths(end - start)
        gaps = np.ceil(length / max(self.step, length.sum() / _MOST_SAMPLES) + 1e-9).astype(np.intp)
        line = np.arange(len(start)).repeat(gaps + 1)
        share = spans(0 * gaps, gaps + 1) / gaps[line]
        return line, share, 1 / gaps, self.contains(start[line] + (end - start)[line] * share[:, None])

    def holds(self, start: Floats, end: Floats) -> Mask:
        line, _, _, inside = self.samples(start, end)
        return np.bincount(line[~inside], minlength=len(start)) == 0

    def free_share(self, start: Floats, end: Floats, after: Floats | None = None) -> Floats:
        """How much of each line comes before it leaves the room; what lies before `after` does not count."""
        line, share, spacing, inside = self.samples(start, end)
        out = ~inside if after is None else ~inside & (share > after[line])
        rows, first = np.unique(line[out], return_index=True)
        high = share[out][first]
        low = np.maximum(high - spacing[rows], 0)
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            is_in = self.contains(start[rows] + (end - start)[rows] * middle[:, None])
            low, high = np.where(is_in, middle, low), np.where(is_in, high, middle)
        free = np.ones(len(start))
        free[rows] = low
        return free


def cut(plant: Plant, share: Floats, pipe: float = PIPE) -> tuple[Plant, Mask]:
    """With this share of each row of wood, nothing beyond a cut, and widths to suit. Also the rows kept."""
    wood, host = plant.wood, plant.leaves.host
    kept = (share > 0) & ~np.append(from_root(wood.parent, share < 1), False)[wood.parent]
    kept[0] = True
    stays = where(plant.share_along() <= share[host])
    left = replace(plant, leaves=select(plant.leaves, stays))
    left = left.with_wood(end=wood.at(np.arange(len(wood)), share)).only(kept)
    thinning = (left.load / np.maximum(plant.load[kept], 1e-18)) ** (1 / pipe)
    return left.with_wood(width=left.wood.width * thinning), kept


def pruned(plant: Plant, shape: Volume | None, walls: list[Volume], seed: int, regrows: bool) -> Plant | None:
    """None if nothing is left."""
    step = plant.height * _CLEARANCE * 2
    outside_walls = Room(None, [part for wall in walls for part in wall.widened(step / 2)], step)
    room = outside_walls
    share = room.free_share(plant.wood.start, plant.wood.end) if walls else np.ones(len(plant.wood))
    if shape is not None:
        step = min(step, float(shape.size.min()) / 6)
        share = np.minimum(share, _share_within(plant, Room(shape, [], step)))
        room = Room(shape, outside_walls.walls, step)
    left, kept = cut(plant, share)
    if not left.load[0] > 0 or not room.contains(left.wood.end[1:]).any():
        return None

    leaves = plant.leaves
    leaf_width = float(np.median(leaves.size)) if len(leaves) else 0
    margin = min(max(leaf_width / 2, step / 2), 3 * step)
    airy = Room(None, [part for wall in walls for part in wall.widened(margin)], 2 * margin)
    stump = nearest_marked(plant.wood.parent, kept)[leaves.host]
    lost = where(~kept[leaves.host] | ~room.contains(leaves.position))
    tufts = _tufts(left, select(leaves, lost), (kept.cumsum() - 1)[stump[lost]], 2 * margin, seed)
    left = left.with_more(leaves=tufts)
    if shape is not None and regrows and len(lost):
        left = _regrown(left, plant, select(leaves, lost), room, seed)
    return replace(left, leaves=_tucked(left.leaves, shape, airy))


def _share_within(plant: Plant, room: Room) -> Floats:
    """Of each row, the share before it leaves the shape. The stems that lead up into it are spared."""
    assert room.shape is not None
    wood = plant.wood
    line, share, spacing, inside = room.samples(wood.start, wood.end)
    touching, first = np.unique(line[inside], return_index=True)
    entered = np.full(len(wood), np.inf)
    entered[touching] = share[inside][first]
    entered[0] = np.inf
    touches = entered <= 1
    entries = where(touches & ~np.append(from_root(wood.parent, touches), False)[wood.parent])
    if not len(entries):
        return np.zeros(len(wood))
    within = np.bincount(line[inside], minlength=len(wood)) * spacing * plant.length
    worth = to_tips(wood.parent, within)[entries]
    from_below = wood.at(entries, entered[entries])[:, 2] <= room.shape.center[2]
    is_stem = np.zeros(len(wood), bool)
    is_stem[entries[(worth == worth.max()) | (from_below & (worth > 0.4 * worth.max()))]] = True
    spared = leading_to(wood.parent, is_stem)
    return room.free_share(wood.start, wood.end, np.where(spared, entered, -1))


def _tufts(plant: Plant, lost: Leaves, stump: Ints, span: float, seed: int) -> Leaves:
    """A few of the leaves that each stump bore, moved back to its last stretch."""
    order = np.lexsort((lost.rank, stump))
    counts = np.bincount(stump)
    rows = order[np.arange(len(order)) - run_starts(counts)[stump[order]] < _TUFT]
    rows = rows[np.bincount(plant.wood.parent[1:], minlength=len(plant.wood))[stump[rows]] == 0]
    host = stump[rows]
    back, rank = draws(seed, "tufts", 2, len(rows))
    back = (0.3 + back) * span / np.maximum(plant.length[host], 1.3 * span)
    return replace(select(lost, rows), position=plant.wood.at(host, 1 - back), host=host, rank=rank)


def _regrown(plant: Plant, whole: Plant, lost: Leaves, room: Room, seed: int) -> Plant:
    """With shoots that carry the lost leaves to the clipped surface, as a hedge thickens after shearing."""
    assert room.shape is not None
    natural = float(np.sqrt(np.mean(lost.size**2)))
    size = min(natural, float(room.shape.size.min()) / 4)
    wanted = int(min(room.shape.area * _COVER / size**2, 3 * len(lost) * natural / size)) // _LEAVES_A_SHOOT
    surface, outward = room.shape.surface(draws(seed, "surface", 3, wanted + 1))
    ends = surface - outward * (0.35 * size)
    extent = (whole.outer_points[:: len(whole.outer_points) // 1000 + 1] @ _HULL.T).max(axis=0)
    is_cut = (surface @ _HULL.T <= extent).all(axis=1) & (surface[:, 2] > 1e-3 * size) & room.contains(ends)
    chosen = where(is_cut)[: max(int(len(lost) * natural / size) // _LEAVES_A_SHOOT, 1)]
    ends, outward = ends[chosen], outward[chosen]

    plant = subdivided(plant, plant.length > 3 * size, 2 * size)
    twig = float(np.median(whole.wood.width[lost.host]))
    for every, way in _SHOOT_ORDERS:
        allowed = room.contains(plant.wood.end) & (plant.wood.parent >= 0)
        joints = nearest_joints(plant, allowed, ends[::every])
        start = plant.wood.end[joints]
        end = start + (ends[::every] - start) * way
        grew = where(room.holds(start, end))
        plant = plant.with_more(shoots(plant, joints[grew], end[grew], twig * every**0.3))

    shoot = np.arange(len(grew)).repeat(_LEAVES_A_SHOOT)
    pick, rank, *noise = draws(seed, "regrowth", 11, len(shoot))
    strewn, tilt, spin = np.reshape(noise, (3, 3, -1)).transpose(0, 2, 1) * 2 - 1
    normal = outward[grew][shoot]
    face = directions(normal + 0.55 * tilt)
    across = directions(np.cross(face, spin))
    heading = np.cross(face, across)
    leaves = select(lost, (pick * len(lost)).astype(np.intp))
    strewn -= normal * np.einsum("ij,ij->i", strewn, normal)[:, None]
    leaves = replace(
        leaves,
        position=ends[grew][shoot] + (0.5 * strewn - 0.3 * heading) * size,
        frame=np.stack([across, -face, heading], axis=1),
        size=leaves.size * (size / natural),
        rank=rank,
        host=len(plant.wood) - len(grew) + shoot,
    )
    return plant.with_more(leaves=leaves)


def _tucked(leaves: Leaves, shape: Volume | None, airy: Room) -> Leaves:
    """Leaves that would stick out are turned back, and dropped if that does not help."""

    def fit(leaves: Leaves) -> Mask:
        fits = airy.holds(leaves.position, leaves.along(1)) if airy.walls else np.ones(len(leaves), bool)
        if shape is not None:
            fits &= shape.contains(leaves.position) & shape.contains(leaves.along(0.6))
        return fits

    fits = fit(leaves)
    rows = where(~fits & (leaves.kind != POLYGON))
    frame = leaves.frame.copy()
    frame[rows, ::2] *= -1
    leaves = replace(leaves, frame=frame)
    fits[rows] = fit(select(leaves, rows))
    return select(leaves, where(fits))
