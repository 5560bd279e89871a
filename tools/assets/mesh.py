"""Small triangle meshes, Y up, and their Wavefront text."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial.transform import Rotation

# The engine tints exactly the neutral colors, so only the whites may have r = g = b.
PALETTE = {
    "white": (1.0, 1.0, 1.0),
    "pearl": (0.92, 0.92, 0.92),
    "silver": (0.83, 0.83, 0.83),
    "pollen": (0.95, 0.72, 0.12),
    "poppy-eye": (0.12, 0.08, 0.14),
    "stalk": (0.27, 0.45, 0.15),
    "husk": (0.44, 0.42, 0.17),
    "husk-cap": (0.36, 0.25, 0.12),
    "terracotta": (0.71, 0.37, 0.22),
    "soil": (0.17, 0.12, 0.08),
    "slate": (0.42, 0.5, 0.6),
}


@dataclass(frozen=True)
class Part:
    """A smooth surface of one color. Edges between parts are sharp."""

    material: str
    points: NDArray[np.float64]  # (n, 3)
    triangles: NDArray[np.int64]  # (m, 3), counter-clockwise
    uvs: NDArray[np.float64] | None = None  # (n, 2)
    colors: NDArray[np.float64] | None = None  # (n, 3), which multiply the material's

    def placed(self, tilt: float = 0, spin: float = 0, scale: ArrayLike = 1, at: ArrayLike = 0) -> "Part":
        """Scale, tilt from +Y toward +Z, spin about Y (both in degrees), then move."""
        turn = Rotation.from_euler("xy", [tilt, spin], degrees=True)
        return replace(self, points=turn.apply(self.points * np.asarray(scale)) + np.asarray(at))

    def normals(self) -> NDArray[np.float64]:
        """Area-weighted normals, shared by points that coincide so that UV seams stay smooth."""
        _, welded = np.unique(self.points.round(5), axis=0, return_inverse=True)
        a, b, c = self.points[self.triangles.T]
        sums = np.zeros_like(self.points)
        np.add.at(sums, welded[self.triangles], np.cross(b - a, c - a)[:, None])
        return sums[welded] / np.linalg.norm(sums[welded], axis=1, keepdims=True)


def surface(material: str, points: ArrayLike, triangles: ArrayLike, uvs: ArrayLike | None = None) -> Part:
    """A part from plain lists."""
    mapping = None if uvs is None else np.array(uvs, np.float64)
    return Part(material, np.array(points, np.float64), np.array(triangles, np.int64), mapping)


def skin(material: str, rings: NDArray[np.float64]) -> Part:
    """Join closed rings (rings, sides + 1, 3). A ring shrunk to a point makes a fan."""
    rows, columns, _ = rings.shape
    points = rings.reshape(-1, 3)
    corners = np.arange(len(points)).reshape(rows, columns)[:-1, :-1].reshape(-1, 1, 1)
    triangles = (corners + np.array([[0, 1, columns + 1], [0, columns + 1, columns]])).reshape(-1, 3)
    a, b, c = points[triangles.T]
    has_area = np.linalg.norm(np.cross(b - a, c - a), axis=1) > 1e-9
    return surface(material, points, triangles[has_area])


def lathe(material: str, profile: Sequence[tuple[float, float]], sides: int) -> Part:
    """Turn (radius, height) pairs about Y. A rising profile faces outward."""
    radius, height = np.array(profile).T[:, :, None]
    angle = np.linspace(0, 2 * np.pi, sides + 1)
    rings = np.stack(np.broadcast_arrays(radius * np.sin(angle), height, radius * np.cos(angle)), axis=-1)
    return skin(material, rings)


def _lines(keyword: str, rows: NDArray[np.float64]) -> list[str]:
    return [" ".join([keyword, *(f"{value:g}" for value in row)]) for row in rows.round(4) + 0.0]


def obj_text(name: str, parts: Sequence[Part]) -> str:
    """One object, its faces grouped by material. Either all parts have UVs or none has."""
    lines = ["mtllib palette.mtl", f"o {name}"]
    faces: dict[str, list[str]] = {}
    first = 1
    for part in parts:
        points = part.points if part.colors is None else np.hstack([part.points, part.colors.round(2)])
        lines += _lines("v", points) + _lines("vn", part.normals())
        corner = "{0}//{0}"
        if part.uvs is not None:
            lines += _lines("vt", part.uvs)
            corner = "{0}/{0}/{0}"
        group = faces.setdefault(part.material, [])
        group += ["f " + " ".join(map(corner.format, triangle)) for triangle in part.triangles + first]
        first += len(part.points)
    for material, group in faces.items():
        lines += [f"usemtl {material}", *group]
    return "\n".join(lines) + "\n"


def mtl_text() -> str:
    """The material library that all models share."""
    return "\n".join(f"newmtl {name}\nKd {r:g} {g:g} {b:g}\nillum 1\n" for name, (r, g, b) in PALETTE.items())
