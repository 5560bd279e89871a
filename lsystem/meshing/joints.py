"""Shapes the wood that one sees close up: an even taper, round elbows, collars, and a foot in the ground.

Each needs more rings, which are named by their arc length along the chain and interpolated all at once:

    arc length of the rings     0         2              5        a stem that bends at 2
    root flare adds                0.4 1
    the elbow adds                     1.6   2.4                  and the ring at 2 moves into the bend
    as fractional rings         0  0.2 0.5 0.8  1  1.13  2

An elbow is a quadratic Bézier curve with the old corner as its control point. Only stout wood gets any of
this, so most twigs cost nothing.
"""

import numpy as np

from ..arrays import Floats, Ints, Mask, dot, run_lengths, spans, unit, where, with_first
from .chains import DISTANCE, FLARE, RADIUS, Chains

_STOUT = 0.035
"""Meters of radius, under which a joint stays plain."""
_MOST_ELBOWS, _MOST_COLLARS = 40, 36
"""Only the widest get more rings."""
_ELBOW_COSINE = 0.97
_ELBOW_REACH = 1.7
"""How far a bend is spread to either side, in radii."""
_COLLAR_RINGS = np.array([[-0.5], [0.7], [2.6]], np.float32)
"""From where a limb leaves its parent's surface, in the limb's radii."""
_FLARE_RINGS = np.array([[0.25], [0.7], [1.5], [3.0]], np.float32)
_FLARE_HEIGHT = 0.85
"""Both in radii of the stem. Over the second, the flare falls to 1/e."""
_FLARE_UNDERGROUND = 1.3
_ROOT_REACH = 2.7
"""How much farther than the mean flare a root may reach."""
_STEEPEST_GROUND = 1.0
"""Rise over run. The foot goes deep enough to show no gap on such a slope."""


def sculpted(chains: Chains, flare: float, smooth: bool) -> Chains:
    """`smooth` evens out the taper, which the pipe model makes in steps. Only collared forks stay known."""
    if not len(chains):
        return chains
    rings, bases = chains.rings.copy(), chains.bases
    tips = bases + chains.counts - 1
    stride = rings[:3, 1:] - rings[:3, :-1]
    length = np.sqrt(dot(stride, stride))
    length[tips[:-1]] = 1  # any gap will do between two chains
    arc = with_first(0, length.cumsum(dtype=np.float64))
    heading = stride / length
    is_inner = rings[RADIUS] > _STOUT
    is_inner[bases] = is_inner[tips] = False
    inner = where(is_inner)
    if smooth:
        _even_taper(rings[RADIUS], length, inner)

    elbows, reach, shift = _elbows(rings[RADIUS], heading, length, inner)
    collared, along = _collars(chains, rings[RADIUS], heading)
    stems = where((chains.fork < 0) & (rings[2, bases] <= chains.segments.start[0, 2] + 1e-6))
    stems = stems[heading[2, bases[stems]] > 0]
    flared = stems if flare else stems[:0]
    rises = _FLARE_RINGS * rings[RADIUS, bases[flared]]
    wanted = [arc[elbows] - reach, arc[elbows] + reach]
    for own, ahead in ((collared, along), (flared, rises)):
        at = arc[bases[own]] + ahead
        wanted.append(at[at < arc[tips[own]]])
    # A flared stem also gets its first ring twice more, to go underground.
    places = np.concatenate([_apart(np.concatenate(wanted), arc, rings[RADIUS]), *2 * [bases[flared]]])
    places.sort()

    before = places.astype(np.intp)
    share = (places - before).astype(np.float32)
    added = rings.take(before, axis=1) * (1 - share) + rings.take(before + 1, axis=1) * share
    rings[:3, elbows] += shift
    count = rings.shape[1]
    order = np.concatenate([np.arange(count), before]).argsort(kind="stable")
    renumbered = where(order < count)
    fork = np.full(len(chains), -1)
    fork[collared] = renumbered[chains.fork[collared]]
    rings = np.concatenate([rings, added], axis=1).take(order, axis=1)
    segment = np.concatenate([chains.segment, chains.segment[before]])[order]
    counts = run_lengths(renumbered[bases], len(order))
    fine = order >= count
    chains = Chains(chains.segments, rings, segment, fine, counts, chains.sides, chains.open_base, fork)

    # A limb starts narrow, so that it comes out of its parent with no edge showing.
    hidden = renumbered[bases[collared]]
    rings[RADIUS, hidden] = np.minimum(rings[RADIUS, hidden], 0.7 * rings[RADIUS, fork[collared]])
    _plant(chains, stems, heading.take(bases[stems], axis=1), flare)
    return chains


def _even_taper(radius: Floats, length: Floats, inner: Ints) -> None:
    """Laplacian smoothing: each radius moves toward the straight line between its neighbors."""
    trio = inner + np.arange(-1, 2)[:, None]
    behind, ahead = length.take(trio[:2])
    share = 0.6 * behind / (behind + ahead)
    weights = np.array([0.6 - share, np.full_like(share, 0.4), share])
    for _ in range(3):
        radius[inner] = dot(radius.take(trio), weights)


def _widest(radius: Floats, most: int) -> Mask:
    """At most so many. Equals are all in or all out, so a figure of one width is treated alike."""
    return radius > (np.sort(radius)[-most - 1] if len(radius) > most else 0)


def _elbows(radius: Floats, heading: Floats, length: Floats, inner: Ints) -> tuple[Ints, Floats, Floats]:
    """The rings at sharp bends, how far each bend is spread, and the (3, n) move of its middle."""
    inner = inner[dot(heading.take(inner - 1, axis=1), heading.take(inner, axis=1)) < _ELBOW_COSINE]
    inner = inner[_widest(radius[inner], _MOST_ELBOWS)]
    reach = np.minimum(_ELBOW_REACH * radius[inner], 0.42 * np.minimum(length[inner - 1], length[inner]))
    return inner, reach, (heading.take(inner, axis=1) - heading.take(inner - 1, axis=1)) * (reach / 4)


def _collars(chains: Chains, radius: Floats, heading: Floats) -> tuple[Ints, Floats]:
    """The chains that get a collar, and the (rings, n) distances of its rings from their bases."""
    limbs = where((radius[chains.fork] > _STOUT) & (chains.fork >= 0))
    bases, forks = chains.bases[limbs], chains.fork[limbs]
    # A fork at the tip of a chain is a change of color or a hairpin: nothing goes on to hold a collar.
    goes_on = chains.segment[forks] != chains.segment[forks - 1]
    kept = _widest(radius[bases] * radius[forks] * goes_on, _MOST_COLLARS)
    limbs, bases, forks = limbs[kept], bases[kept], forks[kept]
    cosine = dot(
        heading.take(bases, axis=1), unit(heading.take(forks - 1, axis=1) + heading.take(forks, axis=1))
    )
    surface = radius[forks] / np.sqrt(np.maximum(1 - cosine**2, 0.2))
    return limbs, surface + _COLLAR_RINGS * np.minimum(radius[bases], surface)


def _apart(wanted: Floats, arc: Floats, radius: Floats) -> Floats:
    """Arc lengths as fractional ring numbers, without those so near another ring that a wall would fold."""
    wanted.sort()
    before = arc[1:-1].searchsorted(wanted, "right")
    behind, ahead = wanted - arc.take(before), arc.take(before + 1) - wanted
    room, span = np.minimum(behind, ahead), behind + ahead
    room[1:] = np.minimum(room[1:], wanted[1:] - wanted[:-1])
    return (before + behind / span)[room > np.maximum(0.15 * radius.take(before), 1e-3 * span)]


def _plant(chains: Chains, stems: Ints, heading: Floats, flare: float) -> None:
    """Widens the feet of these chains, and lengthens them into the ground."""
    rings, bases = chains.rings, chains.bases[stems]
    radius = rings[RADIUS, bases]
    if not flare:
        sine, cosine = np.hypot(*heading[:2]), heading[2]
        depth = (
            radius * (sine + _STEEPEST_GROUND * cosine) / np.maximum(cosine - _STEEPEST_GROUND * sine, 0.3)
        )
        rings[:3, bases] -= heading * (depth * ((cosine > 0.5) & (np.abs(rings[2, bases]) <= radius)))
        return
    own = spans(bases, counts := chains.counts[stems])
    rise = (rings[DISTANCE, own] - rings[DISTANCE, bases].repeat(counts)) / radius.repeat(counts)
    swell = flare * np.exp(rise.clip(0, 20) / -_FLARE_HEIGHT)
    swell[rise > _FLARE_RINGS[-1] * 1.01] = 0
    rings[FLARE, own] = swell
    rings[FLARE, bases] = rings[FLARE, bases + 1] = flare * _FLARE_UNDERGROUND
    rings[RADIUS, own] *= 1 + rings[FLARE, own]
    rings[FLARE, own] /= 1 + rings[FLARE, own]
    # Coarse levels keep the ring at ground level, and one where the flare has faded.
    chains.fine[bases + 2] = chains.fine[own[np.abs(rise - _FLARE_RINGS[2]) < 0.1]] = False
    rings[:3, bases + 1] -= heading * (0.35 * radius)
    rings[:3, bases] = rings[:3, bases + 1]
    rings[2, bases] -= radius * (1 + flare * _FLARE_UNDERGROUND * _ROOT_REACH) * _STEEPEST_GROUND
