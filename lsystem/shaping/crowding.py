"""The form of a tree among others: self-pruning from below, a crown drawn up to the light, crown shyness.

The trunk is the path of the greatest load, and all that leaves it is a limb. The lowest limbs in the shade
die back to stubs. Then the trunk is stretched, and each limb gets an affine map of its own about its base.
An oak 16 m high and 19 m wide, with limbs from 3 m up, becomes 19 m by 14 m with limbs from 9 m up.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Ints, Mask, select, smoothstep, where
from .branching import bearings, draws, lengths, nearest_marked
from .grafting import grafted, subdivided
from .plant import Plant
from .pruning import cut

_ASPECTS = (0.5, 1.3)
_NARROWING, _STRETCH = (0.16, 0.26), (0.3, 0.24)
"""What full crowding takes from the width and adds to the height, for a narrow and for a broad crown."""
_SPREAD = 0.4
"""How far the limbs of a crowded crown even out in reach: at 1 it would be a cylinder."""
_BOLE = 0.5
"""The bare share of a fully crowded trunk."""
_SHED, _SHED_AT_EDGE = 0.36, 0.6
"""The share of the crown that dies in full shade. At an edge the rest stays low, so more must go."""
_MOST_STUBS = 7
_OVERLAP = 0.98
"""How far wood reaches, against its share of the way to a neighbor. Leaves reach a little further."""
_FILLING = 0.4
"""A fully crowded crown stretches by at most this share into a gap."""
_SECTORS = 8
_TIGHTEST = 0.3
"""No neighbor squeezes a crown to less than this share of its reach."""


@dataclass(frozen=True)
class _Limbs:
    is_trunk: Mask
    """(rows of wood,)"""
    of_row: Ints
    """(rows of wood,) the first row of its limb; for the trunk, the row itself."""
    heads: Ints
    """Each limb's first row, from the lowest up."""
    share: Floats
    """Of all the wood."""
    bearing: Floats
    height: Floats

    @classmethod
    def of(cls, plant: Plant) -> "_Limbs":
        wood = plant.wood
        is_trunk = plant.is_trunk
        of_row = nearest_marked(wood.parent, is_trunk | is_trunk[wood.parent])
        heads = where(~is_trunk & is_trunk[wood.parent])
        heads = heads[wood.start[heads, 2].argsort(kind="stable")]
        spread = [np.bincount(of_row, axis, len(wood))[heads] for axis in (wood.end - wood.start[of_row]).T]
        share = plant.load[heads] / plant.load[0]
        return cls(is_trunk, of_row, heads, share, bearings(np.transpose(spread)), wood.start[heads, 2])

    @property
    def below(self) -> Floats:
        """The share of all the wood that is in lower limbs, and half of each limb's own."""
        return self.share.cumsum() - self.share / 2

    def base(self, height: float) -> float:
        """The height of the lowest limb that counts; the plant's own if there is none, as in a palm."""
        return float(self.height[self.share.cumsum() > 0.04].min(initial=height))

    def light(self, open_toward: float | None) -> Floats:
        """From 0 for a limb in the shade to 1 for one in the open."""
        if open_toward is None:
            return np.zeros(len(self.heads))
        return smoothstep(-0.3, 0.4, np.cos(self.bearing - np.radians(open_toward)))


def crown_base(plant: Plant) -> float:
    return _Limbs.of(plant).base(plant.height)


def crowded(plant: Plant, crowding: float, open_toward: float | None, seed: int) -> Plant:
    height, limbs = plant.height, _Limbs.of(plant)
    aspect = 2 * np.quantile(lengths(plant.outer_points[:, :2]), 0.98) / height
    narrowing, stretch = (crowding * np.interp(aspect, _ASPECTS, each) for each in (_NARROWING, _STRETCH))
    has_one_stem = limbs.share[limbs.height < 0.02 * height].sum() < 0.3
    shade = crowding * (1 - limbs.light(open_toward)) * has_one_stem
    is_dead = limbs.below < shade * (_SHED if open_toward is None else _SHED_AT_EDGE)
    is_dead &= (limbs.height < 0.6 * height) & (limbs.share < 0.4)
    whole, plant = plant, _died_back(plant, limbs.heads[is_dead], seed)

    knots, raised = [0, height], [0, height * (1 + stretch)]
    if open_toward is not None:
        raised[1] -= height * stretch / 2
        if has_one_stem:
            plant = _with_skirt(plant, whole, limbs, crowding, open_toward, seed)
    elif has_one_stem and 0 < (base := crown_base(plant)) < 0.9 * height:
        share = base / height + crowding * max(_BOLE - base / height, 0)
        knots, raised = [0, base, height], [0, share * raised[1], raised[1]]
    return _drawn_up(plant, knots, raised, narrowing, crowding, open_toward)


def _died_back(plant: Plant, heads: Ints, seed: int) -> Plant:
    """Without these limbs, but for a few leafless stubs."""
    order, length = draws(seed, "stubs", 2, len(heads))
    is_stub = order.argsort().argsort() < _MOST_STUBS
    share = np.ones(len(plant.wood))
    stub_length = plant.height * (0.025 + 0.045 * length) + plant.wood.width.max() / 2
    share[heads] = is_stub * np.minimum(stub_length / np.maximum(plant.length[heads], 1e-9), 0.99)
    bare = replace(plant, leaves=select(plant.leaves, where(share[plant.leaves.host] == 1)))
    left, kept = cut(bare, share)
    # Dead wood keeps some of its girth, though it carries nothing.
    girth = np.where(share < 1, plant.wood.width * 0.3, 0)[kept]
    return left.with_wood(width=np.maximum(left.wood.width, girth))


def _with_skirt(
    plant: Plant, whole: Plant, limbs: _Limbs, crowding: float, open_toward: float, seed: int
) -> Plant:
    """With copies of its low limbs down the open side of the trunk, where side light keeps them alive."""
    lowest, base = 0.1 * whole.height, limbs.base(whole.height)
    low = where((limbs.below < 0.6) & (limbs.share > 0.3 * limbs.share.max(initial=0)) & (limbs.share < 0.3))
    count = round(crowding * (2 + 14 * max(base - lowest, 0) / whole.height))
    if not len(low) or not count or base > 0.75 * whole.height:
        return plant
    is_bole = plant.is_trunk & (plant.wood.start[:, 2] < base)
    plant = subdivided(plant, is_bole, 0.04 * whole.height)
    trunk = where(plant.is_trunk)[1:]
    levels = np.linspace(min(lowest, base), max(base, lowest), count, endpoint=False)
    joints = trunk[np.abs(plant.wood.end[trunk, 2] - levels[:, None]).argmin(axis=1)]
    pick, size = draws(seed, "skirt", 2, count)
    copied = low[(pick * len(low)).astype(np.intp)]
    fan = (np.arange(count) * 0.618 + 0.3 + 0.3 * pick[0]) % 1 * 2 - 1
    turn = np.radians(open_toward + 55 * fan) - limbs.bearing[copied]
    return grafted(plant, joints, whole, limbs.heads[copied], turn, 0.85 + 0.15 * size, seed)


def _drawn_up(
    plant: Plant,
    knots: list[float],
    raised: list[float],
    narrowing: float,
    crowding: float,
    open_toward: float | None,
) -> Plant:
    """Heights on the trunk go from `knots` to `raised`. Limbs in the shade rise; those in the open droop."""
    wood, limbs, height = plant.wood, _Limbs.of(plant), knots[-1]
    light = limbs.light(open_toward)
    widening, slope = np.full(len(wood), 1 - narrowing), np.zeros(len(wood))
    # The longest limb is narrowed in full. The short ones near the top have light, and spread.
    reach = np.zeros(len(wood))
    np.maximum.at(reach, limbs.of_row, lengths(wood.end[:, :2] - wood.start[limbs.of_row, :2]))
    reach = np.maximum(reach[limbs.heads], 1e-9)
    shaded = np.minimum(
        (1 - narrowing) * (reach.max(initial=0) / reach) ** (_SPREAD * crowding), 1 + _SPREAD * crowding
    )
    widening[limbs.heads] = light + (1 - light) * shaded * (1 if open_toward is None else 1 - narrowing)
    lowness = (1 - limbs.height / (0.5 * height)).clip(0, 1)
    slope[limbs.heads] = crowding * (0.3 * narrowing * (1 - light) - 0.55 * light * lowness)
    rise = (raised[-1] - raised[-2]) / (knots[-1] - knots[-2])

    def on_trunk(points: Floats) -> Floats:
        within = points[:, 2].clip(0, height)
        z = points[:, 2] + np.interp(within, knots, raised) - within
        return np.column_stack([points[:, :2] * (1 - narrowing), z])

    def move(points: Floats, rows: Ints) -> Floats:
        head = limbs.of_row[rows]
        base = np.where(limbs.is_trunk[rows, None], points, wood.start[head])
        offset = points - base
        offset[:, 2] = offset[:, 2] * rise + slope[head] * lengths(offset[:, :2])
        offset[:, :2] *= widening[head, None]
        moved = on_trunk(base) + offset
        # A drooping limb levels out above the ground.
        moved[:, 2] = np.maximum(moved[:, 2], np.minimum(points[:, 2], 0.02 * height + 0.1 * points[:, 2]))
        return moved

    rows = np.arange(len(wood))
    moved = plant.with_wood(start=move(wood.start, rows), end=move(wood.end, rows))
    return moved.with_leaves(position=move(plant.leaves.position, plant.leaves.host))


def among(plant: Plant, neighbors: tuple[tuple[float, float, float], ...], crowding: float) -> Plant:
    """With the crown fitted to its cell among the neighbors: squeezed where they are near, and, if it is
    crowded, stretched a little into the gaps. Nothing is cut, so no tree is ever left bare."""
    dx, dy, share = np.array(neighbors).T
    reach = float(np.quantile(lengths(plant.outer_points[:, :2]), 0.9))
    distance = np.maximum(np.hypot(dx, dy), 1e-9)
    allowed = np.maximum(share * distance * _OVERLAP, max(_TIGHTEST * reach, 1e-9))
    borders = np.array([dx, dy]) / (distance * allowed)

    # The crown's own reach in each sector of the compass: the root mean square of its radii, widened.
    crown = plant.outer_points
    sector = np.rint(bearings(crown) * (_SECTORS / (2 * np.pi))).astype(np.intp) % _SECTORS
    squares = np.bincount(sector, lengths(crown[:, :2]) ** 2, _SECTORS)
    reaches = np.maximum(
        1.15 * np.sqrt(squares / np.maximum(np.bincount(sector, minlength=_SECTORS), 1)), 0.3 * reach + 1e-9
    )

    def own_reach(points: Floats) -> Floats:
        return np.interp(
            bearings(points), np.arange(_SECTORS) * (2 * np.pi / _SECTORS), reaches, period=2 * np.pi
        )

    def move(points: Floats) -> Floats:
        radius = np.maximum(lengths(points[:, :2]), 1e-9)
        # The cell's gauge function: 0 at the trunk, and 1 on the nearest border in that direction.
        gauge = np.maximum((points[:, :2] @ borders).max(axis=1), 1e-9)
        fit = np.minimum(radius / (gauge * own_reach(points)), 1 + _FILLING * crowding)
        # Points beyond the reach approach the border and never cross it.
        far = gauge * fit
        eased = np.where(far < 0.7, far, 0.7 + 0.3 * np.tanh((far - 0.7) / 0.3))
        return np.column_stack([points[:, :2] * (eased / gauge)[:, None], points[:, 2]])

    return plant.warped(move)
