"""A whole tree as meshes, at each level of detail. Bakes and the live forest both come here.

Level 0 has every part. Levels 1 and 2 have fewer, enlarged to cover as much of the view (detail.py), and
level 3 is an impostor on crossed cards. How much to enlarge is estimated for each tree, and corrected by a
gain that `fit_gains` measures on one tree for its whole species.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

from ..arrays import Floats
from ..skeleton import Skeleton
from .cards import card_meshes, paint_cards
from .coverage import covered_area, fit_gain
from .crown import Crown
from .detail import MESH_LEVELS, reduced, triangle_budget
from .instances import organ_mesh, prop_mesh, stretched_mesh
from .look import Look
from .mesh import Mesh, by_material
from .parts import bounds_of, parts_of
from .polygons import polygon_mesh
from .tubes import tube_mesh

LEVELS = MESH_LEVELS + 1
"""The last is the impostor."""
SWITCHES = (2.5, 5.5, 12.0)
"""How far away each level gives way to the next, in multiples of `Measure.size`."""
_SMALLEST_SIZE = 2.0
"""Meters. Smaller plants keep their detail as far as one of this size."""
_CHEAP_TO_PAINT = 2000
"""Triangles."""


@dataclass(frozen=True)
class Measure:
    low: Floats
    high: Floats
    """The corners of the box around the plant at rest, in meters from its foot."""
    triangles: tuple[int, ...]
    """For each level but the impostor: exact for level 0, and the budget of the others."""
    stiffness: float
    """From 0, which sways in wind, to 1, which stands still."""

    @property
    def size(self) -> float:
        return max(float((self.high - self.low).max()), _SMALLEST_SIZE)

    @property
    def painted_level(self) -> int:
        """The level that its impostor is painted from: the finest that is cheap, or else the coarsest."""
        return min(sum(count > _CHEAP_TO_PAINT for count in self.triangles), MESH_LEVELS - 1)


class Levels:
    """One tree in one season. It holds what the levels share, and no mesh.

    `check` is given the count of triangles before any is written, and may raise.
    """

    def __init__(
        self, skeleton: Skeleton, look: Look, season: float, check: Callable[[int], None] = lambda count: None
    ) -> None:
        self._skeleton, self._look = skeleton, look
        self._parts = parts_of(skeleton, look, season)
        self.triangles = self._parts.triangles
        check(self.triangles)

    @cached_property
    def _crown(self) -> Crown:
        return Crown(self._skeleton, self._parts.foliage, self._look.settings.stiffness)

    @cached_property
    def measure(self) -> Measure:
        budgets = tuple(triangle_budget(self._parts, level) for level in range(MESH_LEVELS))
        return Measure(*bounds_of(self._parts, self._skeleton.scale), budgets, self._look.settings.stiffness)

    def meshes(self, level: int = 0, gain: float = 1) -> list[Mesh]:
        """One mesh a material, for a level under MESH_LEVELS."""
        parts, look, crown, settings = self._parts, self._look, self._crown, self._look.settings
        if triangle_budget(self._parts, level) < self.triangles:
            parts = reduced(parts, self._skeleton.segments, look, level, gain)
        meshes = [tube_mesh(parts.chains, look.bark, settings, crown)] if len(parts.chains) else []
        for steps, model in parts.stretched:
            meshes += [stretched_mesh(steps, shape, settings, crown) for shape in model]
        meshes += [organ_mesh(part, shape, crown) for part in parts.foliage for shape in part.shapes]
        if len(parts.corners):
            meshes.append(polygon_mesh(parts.corners, settings.colors, crown))
        for prop, model in parts.props:
            meshes += [prop_mesh(shape, prop, self._skeleton.scale) for shape in model]
        return by_material(meshes)


def fit_gains(sample: Levels) -> tuple[float, ...]:
    """For each of the LEVELS, the gain at which it covers as much of the view as level 0 does."""
    area = covered_area(sample.meshes())
    gains = [1.0, *(fit_gain(partial(sample.meshes, level), area) for level in range(1, MESH_LEVELS))]
    level = sample.measure.painted_level
    impostor = paint_cards(sample.meshes(level, gains[level]))
    return (*gains, fit_gain(partial(card_meshes, impostor), area))
