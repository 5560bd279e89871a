"""A whole tree as meshes."""

from collections.abc import Callable

from ..settings.values import DEFAULT_SEASON
from ..skeleton import Skeleton
from .crown import Crown
from .detail import reduced
from .instances import organ_mesh, prop_mesh, stretched_mesh
from .look import Look
from .mesh import Mesh, by_material
from .parts import parts_of
from .polygons import polygon_mesh
from .tubes import tube_mesh


def mesh_tree(
    skeleton: Skeleton,
    look: Look,
    level: int = 0,
    season: float = DEFAULT_SEASON,
    gain: float = 1,
    check: Callable[[int], None] = lambda triangles: None,
) -> list[Mesh]:
    """One mesh a material. `level` is 0 for full detail, 1 or 2 for less; for `gain`, see `reduced`.

    `check` is given the count of triangles before any is written, and may raise.
    """
    settings = look.settings
    parts = parts_of(skeleton, look, season)
    check(parts.triangles)
    crown = Crown(skeleton, parts.foliage)
    if level:
        parts = reduced(parts_of(skeleton, look, season, level), parts, level, gain)

    meshes = [tube_mesh(parts.chains, look.bark, settings, crown)] if len(parts.chains.order) else []
    for rows, model in parts.stretched:
        meshes += [
            stretched_mesh(skeleton.segments, rows, shape, settings, crown) for shape in model if len(rows)
        ]
    meshes += [
        organ_mesh(part, shape, crown) for part in parts.foliage if len(part.organs) for shape in part.shapes
    ]
    if len(parts.corners):
        meshes.append(polygon_mesh(parts.corners, settings.colors, crown))
    for prop, model in zip(settings.props, parts.props, strict=True):
        meshes += [prop_mesh(shape, prop, skeleton.scale) for shape in model]
    return by_material(meshes)
