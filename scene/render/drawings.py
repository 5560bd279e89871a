"""How to show a plant that is a line drawing, such as a dragon curve: from where, on what, and how boldly.

A drawing may be flat in any plane, of any size, and run below its foot. Only the picture changes.
"""

from dataclasses import dataclass, replace

import numpy as np

from lsystem import Tree
from lsystem.arrays import Floats
from lsystem.meshing.look import Look
from lsystem.settings.look import Backdrop
from lsystem.skeleton import Skeleton

_PAPER = Backdrop(top=(0.93, 0.95, 0.96), bottom=(0.98, 0.96, 0.9))
_FLAT = 0.01
"""A plant is flat if its depth is under this share of its breadth."""
_ROOT_SHARE = 0.3
"""A plant with a look of its own may have this share of its height under the ground."""
_LINE_PIXELS = 1.6
_BOLDEST = 0.3
"""Of a typical step: lines of the default width are thinned to this, or short steps would be blots."""
_THIN_SIDES = 4
_DARKENING = (0.5, 0.45, 0.4)
"""Multiplies the default bark, which is pale for ink."""


@dataclass(frozen=True)
class Pose:
    """The camera's angles are in degrees; with both at 0 it looks along +Y."""

    heading: float = 0
    pitch: float = 0
    backdrop: Backdrop | None = None
    is_drawing: bool = False


def pose_of(tree: Tree) -> Pose:
    """A drawing has nothing but lines and polygons, and is flat or names no bark. It gets no ground."""
    settings, skeleton = tree.species.settings, tree.skeleton
    points = skeleton_points(skeleton)
    if not len(points) or settings.like or any(step.model for step in settings.steps.values()):
        return Pose(backdrop=settings.backdrop)
    normal = _plane_normal(points)
    has_bark = (settings.bark.texture or "none").lower() != "none"
    is_drawing = not (skeleton.organs or settings.props or (has_bark and normal is None))
    extent = np.ptp(points, axis=0)
    is_sunk = -points[:, 2].min() > max(_ROOT_SHARE * extent[2], 0.1 * extent.max())
    is_pale = np.mean(settings.bark.color or 0) > 0.6
    backdrop = settings.backdrop or ((Backdrop() if is_pale else _PAPER) if is_drawing or is_sunk else None)
    heading, pitch = (0, 0) if normal is None else _angles(normal)
    return Pose(heading, pitch if backdrop else 0, backdrop, is_drawing)


def skeleton_points(skeleton: Skeleton) -> Floats:
    """(n, 3) the ends of the segments and the corners of the polygons."""
    return np.concatenate([skeleton.segments.start, skeleton.segments.end, skeleton.corners.position])


def view_axes(heading: float, pitch: float) -> Floats:
    """(3, 3) as rows: the picture's right, its up, and the direction toward the camera."""
    turn, rise = np.radians([heading, pitch])
    right = np.array([np.cos(turn), np.sin(turn), 0])
    back = np.array([np.sin(turn) * np.cos(rise), -np.cos(turn) * np.cos(rise), np.sin(rise)])
    return np.array([right, np.cross(back, right), back])


def line_widths(tree: Tree, pixel: float) -> Floats:
    """(segments,) widths that can be seen where a pixel is this many meters."""
    segments = tree.skeleton.segments
    widths = segments.width
    if len(widths) and "width" not in tree.species.settings.model_fields_set and np.ptp(widths) == 0:
        step = float(np.median(np.linalg.norm(segments.end - segments.start, axis=1)))
        widths = np.minimum(widths, _BOLDEST * step)
    return np.maximum(widths, _LINE_PIXELS * pixel)


def inked(tree: Tree, look: Look, pose: Pose, size: tuple[float, float]) -> tuple[Skeleton, Look]:
    """What to mesh for a picture of `size` pixels: for a drawing, a copy whose every line can be seen."""
    skeleton = tree.skeleton
    if not pose.is_drawing or not len(skeleton.segments):
        return skeleton, look
    across = np.ptp(skeleton_points(skeleton) @ view_axes(pose.heading, pose.pitch).T, axis=0)
    pixel = float(max(across[0] / size[0], across[1] / size[1])) + float(across[2]) / (2 * size[1])
    widths = line_widths(tree, pixel)
    bark = look.settings.bark
    # Lines taper only if the file says so, and never out of sight. A hairline need not be round.
    tip = bark.tip if "tip" in bark.model_fields_set else 1
    tip = min(max(tip, _LINE_PIXELS * pixel / float(widths.min())), 1)
    sides = min(bark.sides, _THIN_SIDES) if widths.max() < 4 * pixel else bark.sides
    color = bark.color or (None if bark.texture else _DARKENING)
    bark = bark.model_copy(update={"tip": tip, "sides": sides, "color": color})
    settings = look.settings.model_copy(update={"bark": bark})
    return replace(skeleton, segments=replace(skeleton.segments, width=widths)), replace(
        look, settings=settings
    )


def _plane_normal(points: Floats) -> Floats | None:
    """By principal component analysis: the direction of least variance, if the points have no depth in it."""
    centered = points - points.mean(axis=0, dtype=np.float64)
    breadth = np.abs(centered).max()
    # The front comes first, since a straight line lies in many planes.
    for normal in (np.array([0.0, -1, 0]), np.linalg.eigh(centered.T @ centered)[1][:, 0]):
        if np.abs(centered @ normal).max() <= _FLAT * breadth:
            return normal
    return None


def _angles(normal: Floats) -> tuple[float, float]:
    """Of a camera on the plane's upper side; or for an upright plane, on its front or right side."""
    x, y, z = normal.round(4)
    if (z if abs(z) > 0.5 else -y or x) < 0:
        x, y, z = -x, -y, -z
    heading = float(np.degrees(np.arctan2(x, -y))) if x or y else 0.0
    return heading, float(np.clip(np.degrees(np.arcsin(z)), -89, 89.9))
