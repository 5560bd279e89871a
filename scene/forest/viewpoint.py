"""Finds a place from which a forest looks good, by scoring many spots and headings."""

import numpy as np

from lsystem.arrays import Complexes, Floats, select, smoothstep
from lsystem.planting.planting import FinitePlanting
from lsystem.settings.forest import ForestSettings

from ..world.daylight import daylight
from .plan import Plan

EYE_HEIGHT = 1.7
_HALF_VIEW = np.radians(34)
_SPOTS, _HEADINGS = 40, 24
_NEAREST_TREES = 120
_AHEAD = np.array([2.0, 4, 7, 11, 16, 22, 30, 40, 55, 75, 100])
"""Meters at which the ground ahead is looked at."""
_TURNS = np.exp(2j * np.pi * np.arange(_HEADINGS) / _HEADINGS)


def first_view(plan: Plan, settings: ForestSettings) -> tuple[Floats, Floats]:
    """The eye, and the point that it looks at."""
    view = settings.camera
    if view.position and view.look_at:
        return _above_ground(plan, *view.position), _above_ground(plan, *view.look_at)
    spot, heading = _best_view(plan, settings)
    eye = _above_ground(plan, *view.position or (spot.real, spot.imag, EYE_HEIGHT))
    if view.look_at:
        return eye, _above_ground(plan, *view.look_at)
    if view.position and np.hypot(*(eye[:2] - settings.center)) > 1:
        return eye, _above_ground(plan, *settings.center, min(view.position[2], 5))
    rise = (_floor(plan, complex(*eye[:2]) + heading * _AHEAD[:7]) - eye[2]) / _AHEAD[:7]
    pitch = 0.06 if plan.land.water is not None else 0.15
    return eye, eye + 20 * np.array(
        [heading.real, heading.imag, pitch + max(np.nan_to_num(rise).max(), -0.35)]
    )


def _above_ground(plan: Plan, x: float, y: float, z: float) -> Floats:
    return np.array([x, y, z + np.nan_to_num(_floor(plan, np.array(complex(x, y))))])


def _floor(plan: Plan, points: Complexes) -> Floats:
    """The ground, or the water over it."""
    heights = plan.land.height(points.real, points.imag)
    return heights if plan.land.water is None else np.fmax(heights, plan.land.water)


def _spiral(center: complex, reach: float, count: int) -> Complexes:
    """Vogel's sunflower: points spread evenly over a disc, from the middle outward."""
    return center + reach * np.sqrt(np.arange(count) / count) * np.exp(2.39996j * np.arange(count))


def _spots(plan: Plan, settings: ForestSettings, featured: Complexes) -> Complexes:
    """On a shore, before a featured tree, on a path, or else in the clearing."""
    planting, land, center = plan.planting, plan.land, complex(*settings.center)
    reach = min(planting.radius, 600.0)
    if land.water is not None:
        points = _spiral(center, min(reach, 1.3 * settings.terrain.basin or reach), 4000)
        above = land.height(points.real, points.imag) - land.water
        if len(shore := points[(above > 0.4) & (above < 0.9)][: 3 * _SPOTS]):
            return shore
    glade = _spiral(
        center,
        min(max(0.75 * settings.clearing, 2.5 * planting.gap * (settings.clearing < planting.gap)), reach),
        _SPOTS,
    )
    if len(featured) and abs(featured[0] - center) > settings.clearing + planting.gap:
        inward = (center - featured) / np.maximum(np.abs(center - featured), 1e-6)
        return np.append(glade, featured[:, None] + inward[:, None] * 15 * np.exp(0.45j * np.arange(-2, 3)))
    if planting.habitat.paths and settings.clearing < planting.gap:
        points = _spiral(center, min(0.5 * reach, 55), 6000)
        if len(on_path := points[planting.habitat.paths.distance(points.real, points.imag) < 0.35]):
            return on_path[:: len(on_path) // _SPOTS + 1]
    return glade


def _best_view(plan: Plan, settings: ForestSettings) -> tuple[complex, complex]:
    """A spot and a unit heading."""
    planting, center = plan.planting, complex(*settings.center)
    if isinstance(planting, FinitePlanting) and len(planting) < 15:  # too few to stand among
        headings = np.roll(np.arange(_HEADINGS), -_HEADINGS // 4)
        spots = center - (2 * planting.radius + 2 * planting.gap) * _TURNS[headings]
        best = int(
            np.maximum(np.abs(_ground_rise(plan, spots)[headings, np.arange(_HEADINGS)]), 0.15).argmin()
        )
        return complex(spots[best]), complex(_TURNS[headings[best]])
    featured = _featured(plan, settings)
    survey = _Survey(plan, settings, _spots(plan, settings, featured))
    sun = complex(*daylight(settings.time).toward_sun[:2]) + 1e-9
    score, sunward = survey.wood() + survey.footing(), -0.35
    if plan.land.water is not None:
        score, sunward = (
            score + survey.lake(plan.land.water) + 4 * survey.sunlit(sun) + 3 * survey.columns(),
            0.1,
        )
    elif planting.habitat.paths:
        score += survey.path()
        if settings.clearing < planting.gap:
            score, sunward = score + survey.columns(), 0.6  # under a canopy, light is at its best from ahead
    score -= 3 * np.abs(np.cos(np.angle(_TURNS / sun)) - sunward)[:, None]
    if len(featured):
        score += survey.feature(featured)
    heading, spot = np.unravel_index(score.argmax(), score.shape)
    return complex(survey.spots[spot]), complex(_TURNS[heading])


class _Survey:
    """Each score is (headings, spots)."""

    def __init__(self, plan: Plan, settings: ForestSettings, spots: Complexes) -> None:
        self._plan, self._settings, self.spots = plan, settings, spots
        self._gap, middle = max(plan.planting.gap, 0.01), spots.mean()
        reach = float(np.abs(spots - middle).max()) + 9 * self._gap
        trees = plan.planting.near(np.array([middle.real, middle.imag]), reach)
        offset = trees.foot[:, :2] @ (1, 1j) - spots[:, None]
        nearest = np.abs(offset).argsort(axis=1)[:, :_NEAREST_TREES]
        offset = np.take_along_axis(offset, nearest, 1)
        self._species, self._crown = plan.species(trees)[nearest], plan.statures(trees)[0][nearest]
        self._is_edge = np.isfinite(trees.opening)[nearest]
        self._distance = np.abs(offset) + 1e-6
        self._aside = np.abs(np.angle(offset / _TURNS[:, None, None]))  # (headings, spots, trees)
        self._ahead = np.where(self._aside < _HALF_VIEW, self._distance, np.inf)
        self._front = self._ahead.min(axis=2, initial=40 * self._gap)
        self._line = spots[:, None] + _TURNS[:, None, None] * _AHEAD  # (headings, spots, distances)

    def wood(self) -> Floats:
        """Open ground ahead, many kinds of tree beyond it, and more wood behind those."""
        in_front_row = self._ahead < self._front[..., None] + 1.6 * self._gap
        kinds = sum((in_front_row & (self._species == kind)).any(axis=2) for kind in np.unique(self._species))
        room = np.minimum(self._front / max(1.5 * self._settings.clearing, 1.2 * self._gap), 1)
        depth = np.minimum(np.isfinite(self._ahead).sum(axis=2), 30)
        return 0.7 * kinds + 3 * room + 0.08 * np.minimum(in_front_row.sum(axis=2), 10) + 0.12 * depth

    def footing(self) -> Floats:
        """On the ground, clear of trunks, and facing no hill, drop or bush."""
        plan, spots = self._plan, self.spots
        cramped = self._distance.min(axis=1, initial=self._gap) < 0.35 * self._gap
        faults = 25 * np.maximum(
            np.abs(_ground_rise(plan, spots) + 0.04) - 0.1, 0
        ) + 9 * _hidden_by_undergrowth(plan, spots)
        return -faults - 6 * cramped - 50 * np.isnan(_floor(plan, spots))

    def lake(self, level: float) -> Floats:
        """Water ahead with no crown before it, and to one side a bank whose trees frame it."""
        land, line = self._plan.land, self._line
        wet = ~(land.height(line.real, line.imag) > level)
        hides = self._aside < np.arctan(1.3 * self._crown / self._distance) + 0.18
        clear = np.where(hides, self._distance, np.inf).min(axis=2, initial=45) / 45
        seen, bank = clear * wet[..., 5:].mean(axis=2), 1 - wet[..., 3:8].mean(axis=2)
        beside = [np.roll(seen, turn, axis=0) + 0.8 * np.roll(bank, -2 * turn, axis=0) for turn in (-1, 1)]
        return 16 * seen + 10 * np.maximum(*beside)

    def sunlit(self, sun: complex) -> Floats:
        """(spots,) no trees stand between it and the sun."""
        return np.minimum(self._front[np.abs(np.angle(_TURNS / sun)).argmin()] / 25, 1)

    def columns(self) -> Floats:
        """No tree that is in leaf down to the ground hangs into the view."""
        hangs = self._is_edge & (self._aside < _HALF_VIEW + np.arctan(self._crown / self._distance))
        return -2.5 * (hangs * (1 - smoothstep(1, 2.6, self._distance / self._crown))).sum(axis=2)

    def path(self) -> Floats:
        line = self._line[..., 1:6]
        off_path = self._plan.planting.habitat.paths.distance(line.real, line.imag) / (1 + 0.15 * _AHEAD[1:6])
        return 6 * (1 - smoothstep(0.3, 1.5, off_path)).mean(axis=2)

    def feature(self, featured: Complexes) -> Floats:
        """One of these trees is in the picture, near, and in the front row."""
        seen = (featured - self.spots[:, None]) / _TURNS[:, None, None]
        away = np.abs(seen)
        framed = (1 - smoothstep(0.3, 0.5, np.abs(np.angle(seen)))) * (away > 9)
        in_front = 1 - smoothstep(0, 1.2 * self._gap, away - self._front[..., None])
        return 12 * (framed * in_front * (1 - 0.7 * smoothstep(12, 30, away))).max(axis=2)


def _ground_rise(plan: Plan, spots: Complexes) -> Floats:
    """(headings, spots) the steepest slope from the eye up to the ground ahead."""
    line = spots[:, None] + _TURNS[:, None, None] * _AHEAD[:8]
    rise = (_floor(plan, line) - _floor(plan, spots)[:, None] - EYE_HEIGHT) / _AHEAD[:8]
    return np.nan_to_num(rise).max(axis=2)


def _hidden_by_undergrowth(plan: Plan, spots: Complexes) -> Floats:
    """(headings, spots) from 0 to 1: whether a shrub or a rock stands in one's face."""
    hidden = np.zeros((_HEADINGS, len(spots)))
    for index, spot in enumerate(spots if plan.undergrowth else ()):
        plants = plan.undergrowth.near(np.array([spot.real, spot.imag]), 9)
        radius, height = plan.undergrowth.statures[plants.variant].T * plants.size
        seen = (plants.foot[:, :2] @ (1, 1j) - spot + 1e-6) / _TURNS[:, None]
        in_view = np.abs(np.angle(seen)) < 0.4 + np.arctan(radius / np.abs(seen))
        hidden[:, index] = (in_view & (height > 0.5 + 0.15 * np.abs(seen))).any(axis=1)
    return hidden


def _featured(plan: Plan, settings: ForestSettings) -> Complexes:
    """Where the full-grown trees of `camera.feature` stand, nearest to the center first."""
    if (name := settings.camera.feature) is None:
        return np.zeros(0, complex)
    trees = plan.planting.near(np.array(settings.center), min(plan.planting.radius, 200))
    names = np.array([source.name for source in plan.sources])
    trees = select(trees, (names[plan.species(trees)] == name) & ~(trees.age < 0.7))
    return np.asarray(trees.foot[:4, :2] @ (1, 1j))
