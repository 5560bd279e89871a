"""The values that all the scene's shaders share. shaders/world.glsl names the same places."""

from typing import Any

import numpy as np
import panda3d.core as p3d

from lsystem.settings.forest import Wind

_XYZ, _ALL = slice(3), slice(4)
_PLACES: dict[str, tuple[Any, Any]] = {
    "sun": (0, _XYZ),
    "mist": (0, 3),
    "sun_color": (1, _XYZ),
    "clouds": (1, 3),
    "zenith": (2, _XYZ),
    "time": (2, 3),
    "horizon": (3, _XYZ),
    "growth": (3, 3),
    "sky_light": (4, _XYZ),
    "view_distance": (4, 3),
    "ground_light": (5, _XYZ),
    "dryness": (5, 3),
    "wind": (6, _ALL),
    "eye": (7, _XYZ),
    "cover_reach": (7, 3),
    "near_map": (8, _XYZ),
    "shadow_texel": (8, 3),
    "sun_space": (slice(9, 12), _ALL),
    "far_map": (12, _XYZ),
    "canopy_height": (12, 3),
    "origin": (13, slice(2)),
    "far_plane": (13, 2),
    "water_level": (13, 3),
    "mist_floor": (14, 0),
    "mist_depth": (14, 1),
    "interior": (14, 2),
    "exposure": (14, 3),
    "turf": (15, _XYZ),
    "leafiness": (15, 3),
    "undergrowth_reach": (16, 0),
    "relief": (16, 1),
    "turf_shade": (16, 2),
    "model_texel": (16, 3),
}
ORIGIN_STEP = 1024.0
"""The floating origin moves by multiples of this, which floats of 32 bits hold exactly."""


class Uniforms:
    """One array that is changed in place: setting a shader input each frame would remake every state."""

    def __init__(self) -> None:
        self.array = p3d.PTA_LVecBase4f.empty_array(17)
        self._rows = np.asarray(memoryview(self.array))  # type: ignore[arg-type]
        self._rows[:] = 0

    def get(self, name: str) -> float:
        return float(self._rows[_PLACES[name]])

    def set(self, **values: Any) -> None:
        for name, value in values.items():
            self._rows[_PLACES[name]] = value


def wind_vector(wind: Wind) -> tuple[float, float, float, float]:
    """As shaders/wind.glsl takes it."""
    turn = np.radians(wind.direction)
    return float(np.cos(turn)), float(np.sin(turn)), wind.strength, wind.gusts


def set_corner(node: p3d.NodePath, x: float, y: float) -> None:
    """Move a tile there. Its transform serves culling; shaders take the place in two exact parts."""
    node.set_pos(x, y, 0)
    rest_x, rest_y = x % ORIGIN_STEP, y % ORIGIN_STEP
    node.set_shader_input("corner", p3d.Vec4(x - rest_x, y - rest_y, rest_x, rest_y))
