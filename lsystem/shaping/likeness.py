"""Dresses a drawing as a tree of another species, the template: its limbs, and the template's leafy twigs.

The drawing becomes a scaffold. Its bare trunk and the outline of its crown go part of the way to the
template's. Then sprays, the template's last twigs with their leaves, are grafted all over it, and the
pipe model gives the widths in between. A template of 5,000 leaves has some 300 sprays, so a scaffold of
200 tips gets one at each tip and 100 more along its thin wood.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Ints, Mask, accumulate, select, where
from .branching import (
    bearings,
    child_counts,
    directions,
    draws,
    from_root,
    heirs,
    lengths,
    nearest_marked,
    to_tips,
)
from .crowding import crown_base
from .grafting import grafted, nearest_joints, shoots, subdivided
from .plant import Plant
from .scaffold import scaffold_of
from .spreading import spread

_SPRAYS = 260
"""A spray has at most one part in so many of the template's leaves."""
_FEWEST_SPRAYS = 9
_TRIANGLES = 68_000
_MOST_AXES, _ROWS_AN_AXIS = 400, 13
_SCAFFOLD_TRIANGLES, _TWIG_TRIANGLES = 16, 10
"""For a row of wood, at most."""
_BOLE, _WIDTH, _PULL = 0.7, 0.68, 0.45
"""How far the bare trunk, the crown's width and each tip go from the drawing's to the template's."""
_CROWN_POINTS = 500
_FILLING = ((7, 0.65), (24, 0.8), (70, 1.0))
"""A drawing with fewer tips than this gets as many shoots, which grow this share of the way."""
_BOLE_TAPER, _STEEPEST_TAPER = 0.2, 0.12
"""The share of its width that a trunk loses over its lowest third, and the most that it loses a meter."""
_LEAFINESS = 1.1
"""Leaves, against the template's."""


@dataclass(frozen=True)
class Wishes:
    """What the grammar's own file sets. None leaves it to the template."""

    width: float | None
    pipe: float | None
    has_own_units: bool
    """Whether its width and its organs are in proportion to the drawing, rather than in meters."""
    has_own_leaves: bool
    leaf_triangles: Ints
    """By kind."""
    step_triangles: Ints
    """By style; 0 for a tube."""


def dressed(drawing: Plant, template: Plant, wishes: Wishes, seed: int) -> Plant:
    """Both plants must number their kinds of leaves, their styles and their colors alike."""
    heads = _spray_heads(template)
    count = 0 if wishes.has_own_leaves or not len(heads) else max(len(heads), _FEWEST_SPRAYS)
    row_triangles = max(_SCAFFOLD_TRIANGLES, int(wishes.step_triangles[drawing.wood.style].max()))
    most = min(_MOST_AXES, _TRIANGLES // (_ROWS_AN_AXIS * row_triangles) + 1)
    plant = scaffold_of(drawing, min(max(round(0.9 * count), 6), most) if count else most, seed)
    drawn_height = plant.height
    plant = _proportioned(plant, template, _crown(template, heads, count), count, seed)
    unit = template.height / drawn_height if wishes.has_own_units else 1
    trunk = wishes.width * unit if wishes.width else float(template.wood.width.max())
    plant = _with_widths(plant, template, heads, trunk, wishes.pipe)

    room = _TRIANGLES - row_triangles * len(plant.wood)
    own = plant.leaves.rank.argsort(kind="stable")
    own = np.sort(
        own[wishes.leaf_triangles[plant.leaves.kind[own]].cumsum() <= (room / 2 if count else room)]
    )
    plant = replace(plant, leaves=select(plant.leaves, own)).with_leaves(size=plant.leaves.size[own] * unit)
    if count:
        room -= int(wishes.leaf_triangles[plant.leaves.kind].sum())
        plant = _with_sprays(plant, template, heads, room, wishes, seed)
    factor = template.height / plant.height
    # What hangs stops short of the ground.
    return plant.warped(lambda points: np.maximum(points * factor, (-np.inf, -np.inf, 0)))


def _spray_heads(template: Plant) -> Ints:
    """The first row of each spray: the largest branches of few leaves, less any bare wood that leads in."""
    parent = template.wood.parent
    own = np.bincount(template.leaves.host, minlength=len(parent))
    borne = to_tips(parent, own)
    leads_in = np.zeros(len(parent), bool)
    leads_in[parent[1:][borne[1:] == borne[parent[1:]]]] = True
    fits = (borne > 0) & (borne <= max(borne[0] / _SPRAYS, 1.5 * own[1:].max(initial=0))) & ~leads_in
    fits[0] = False
    return where(fits & ~from_root(parent, fits)[parent])


def _crown(template: Plant, heads: Ints, sprays: int) -> Floats:
    """(n, 3) points for the scaffold to reach: where the sprays begin, or else among the leaves."""
    if sprays > _FEWEST_SPRAYS:
        points = template.wood.start[heads]
    elif len(template.leaves):
        points = template.leaves.along(0.8)
    else:
        points = template.wood.end[child_counts(template.wood.parent) == 0]
    return points - template.wood.end[0]


def _proportioned(plant: Plant, template: Plant, crown: Floats, wanted_tips: int, seed: int) -> Plant:
    """At the template's size, with a bole, a width and a crown between its own and the template's."""
    height = max(float(crown[:, 2].max()), 0.7 * template.height)
    plant = plant.with_ends(plant.wood.end * (height / plant.height))
    plant, on_bole = _with_bole(plant, min(crown_base(template), 0.55 * height))
    end = plant.wood.end
    tips = end[child_counts(plant.wood.parent) == 0]

    # The crown is made round, so that its lobes are the grammar's and not the template's.
    crown = crown[np.linspace(0, len(crown) - 1, _CROWN_POINTS).astype(np.intp)]
    radius = lengths(crown[:, :2] - crown[:, :2].mean(axis=0))
    own, wanted = (
        max(float(np.sqrt(np.mean(each**2))), 0.03 * height) for each in (tips[:, :2] * 2**0.5, radius)
    )
    reach = wanted * np.clip((own / wanted) ** (1 - _WIDTH), 0.7, 1.4)
    bearing = 2 * np.pi * draws(seed, "crown", 1, len(crown))[0]
    crown = np.column_stack([(radius * (reach / wanted) * [np.cos(bearing), np.sin(bearing)]).T, crown[:, 2]])

    stem = np.zeros(3)
    stem[:2] = end[on_bole][-1, :2]
    widened = np.where(on_bole[:, None], end, stem + (end - stem) * (reach / own, reach / own, 1))
    plant = plant.with_ends(widened)
    for shoot_count, way in _FILLING:
        if len(tips) < shoot_count <= wanted_tips / 2:
            plant = _with_shoots(plant, on_bole, crown, shoot_count, way, seed)
    return spread(plant, crown, _PULL, np.pad(on_bole, (0, len(plant.wood) - len(on_bole))))


def _with_shoots(plant: Plant, on_bole: Mask, crown: Floats, count: int, way: float, seed: int) -> Plant:
    """With new wood toward some points of the crown, each from a joint somewhat below its point."""
    targets = crown[draws(seed, f"{count} shoots", 1, len(crown))[0].argsort()[:count]]
    below = targets * (0.6, 0.6, 1) - lengths(targets[:, :2])[:, None] * (0, 0, 0.4)
    joints = nearest_joints(plant, np.arange(len(plant.wood)) >= where(on_bole)[-1], below)
    start = plant.wood.end[joints]
    plant = plant.with_more(shoots(plant, joints, start + way * (targets - start), 0))
    return subdivided(plant, np.arange(len(plant.wood)) >= len(plant.wood) - count, 0.08 * plant.height)


def _with_bole(plant: Plant, wanted: float) -> tuple[Plant, Mask]:
    """As high as before, with a bare trunk of nearly the wanted height. Also the rows of that."""
    wood, height = plant.wood, plant.height
    own = min(crown_base(plant), 0.6 * height)
    is_trunk = plant.is_trunk
    is_below = is_trunk & ~from_root(wood.parent, wood.end[:, 2] > 1.01 * own)
    is_below[:2] = True
    kept = ~from_root(wood.parent, ~is_trunk & is_below[wood.parent] & (wood.start[:, 2] < 0.99 * own))
    plant, on_bole = plant.only(kept), is_below[kept]
    strides = plant.wood.end - plant.wood.start
    own = float(strides[on_bole, 2].sum())
    bole = max(own + _BOLE * (wanted - own), 0.02 * height)
    strides[on_bole] *= (min(bole / own, 1), min(bole / own, 1), bole / own)
    strides[~on_bole, 2] *= (height - bole) / max(height - own, 0.1 * height)
    return plant.with_ends(from_root(plant.wood.parent, strides)), on_bole


def _with_widths(plant: Plant, template: Plant, heads: Ints, trunk: float, pipe: float | None) -> Plant:
    """By the pipe model, with the exponent that takes the trunk's width down to a spray's at the tips."""
    is_tip = child_counts(plant.wood.parent) == 0
    twigs = template.wood.width[heads] if len(heads) else template.wood.width
    # Each tip will bear a spray, which counts as wood.
    load = to_tips(plant.wood.parent, plant.length + is_tip * (plant.load[0] / is_tip.sum()))
    share = load / load[0]
    taper = np.clip(np.median(twigs) / max(template.wood.width.max(), 1e-12), 1e-3, 0.7)
    pipe = pipe or max(float(np.log(np.median(share[is_tip])) / np.log(taper)), 1.7)
    parent = plant.wood.parent
    distance = from_root(parent, plant.length) - plant.length
    width = trunk * share ** (1 / pipe) * (1 - _BOLE_TAPER * np.minimum(3 * distance / plant.height, 1))
    # An axis narrows gradually above a fork, or it would look like the neck of a bottle.
    along_axis = np.where(heirs(parent, plant.load), parent, -1)
    slope = _STEEPEST_TAPER * distance
    return plant.with_wood(width=accumulate(along_axis, width + slope, 0, np.maximum)[:-1] - slope)


def _with_sprays(plant: Plant, template: Plant, heads: Ints, room: int, wishes: Wishes, seed: int) -> Plant:
    """One at each tip and more on the thin wood, each from about the same height in the template's crown."""
    wood, parent = plant.wood, template.wood.parent
    leaves = to_tips(parent, np.bincount(template.leaves.host, minlength=len(parent)))[heads]
    is_tip = child_counts(wood.parent) == 0
    count = max(round(_LEAFINESS * len(template.leaves) / leaves.mean()), _FEWEST_SPRAYS)
    (chances,) = draws(seed, "joints", 1, len(wood))
    # Weighted sampling without replacement (Efraimidis and Spirakis), with the tips first.
    weight = plant.length / np.maximum(plant.load, 1e-12) * (plant.load < 0.03 * plant.load[0])
    wanted = np.where(is_tip, chances - 1, -np.log1p(-chances) / np.maximum(weight, 1e-12))
    candidates = wanted.argsort(kind="stable")[: np.count_nonzero(is_tip | (weight > 0))]
    count = max(count, int(is_tip.sum()))
    joints = np.resize(candidates, min(count, 3 * len(candidates)))

    pick, swing, size = draws(seed, "sprays", 3, len(joints))
    by_height = heads[template.wood.start[heads, 2].argsort(kind="stable")]
    level = wood.end[joints, 2].argsort().argsort() / len(joints) + 0.3 * (pick - 0.5)
    chosen = by_height[((1 - np.abs(1 - np.abs(level))) * (len(heads) - 1)).round().astype(np.intp)]
    each = wishes.leaf_triangles[template.leaves.kind] + template.leaves.corner_count
    twigs = np.maximum(wishes.step_triangles[template.wood.style], _TWIG_TRIANGLES)
    cost = to_tips(parent, twigs + np.bincount(template.leaves.host, each, len(parent)))
    fitting = max(np.count_nonzero(cost[chosen].cumsum() <= room), 1)
    # Where there are too few, or a palm's one head is shared out, their size makes up some of it.
    scale = min((len(template.leaves) / (leaves.mean() * fitting) * _LEAFINESS) ** 0.3, 1.5) * (
        0.85 + 0.3 * size
    )

    outward = directions(wood.end * (1, 1, 0)) + directions(wood.end - wood.start)
    pointed = directions(template.wood.end[chosen] * (1, 1, 0))
    pointed += directions((template.wood.end - template.wood.start)[chosen])
    turn = bearings(outward[joints]) - bearings(pointed) + (swing - 0.5) * np.where(is_tip[joints], 1.2, 3.5)
    whole = grafted(
        plant, joints[:fitting], template, chosen[:fitting], turn[:fitting], scale[:fitting], seed
    )
    # No twig is thicker than the wood that bears it.
    limit = np.append(wood.width, np.full(len(whole.wood) - len(wood), np.inf))
    bearer = nearest_marked(whole.wood.parent, np.isfinite(limit))
    return whole.with_wood(width=np.minimum(whole.wood.width, limit[bearer]))
