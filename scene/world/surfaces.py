"""The textures and shaders of ground, water and ground cover."""

from collections.abc import Callable
from functools import partial

import numpy as np
import panda3d.core as p3d

from lsystem.planting.land import Land

from ..panda.textures import array_texture, bitmap_texture, bundled_bitmap
from .canopy import copy_pixels
from .cover import cover_atlas
from .ground import Ground
from .materials import Materials, in_order
from .passes import ROLE
from .quality import Quality
from .reflection import Reflection
from .streaming import Streamer, View
from .uniforms import Uniforms

_GAMMA = 2.2


class Surfaces:
    """A layer, since reading the textures would stall a frame. It comes before those that it dresses."""

    def __init__(
        self, streamer: Streamer, materials: Materials, uniforms: Uniforms, land: Land, quality: Quality
    ) -> None:
        self._streamer, self._materials, self._uniforms = streamer, materials, uniforms
        self._land, self._quality = land, quality
        self._job: Callable[[], None] | None = None
        self.noise = array_texture("noise", np.full((1, 1, 3), 128, np.uint8), tiling=True)
        """Flat until it has been read."""

    def dress(self, ground: Ground, cover: p3d.NodePath, reflection: Reflection | None) -> None:
        self._job = partial(self._dress, ground, cover, reflection)
        self._streamer.poke()

    def step(self, view: View) -> int:
        job, self._job = self._job, None
        if job:
            job()
        return int(job is not None)

    def _dress(self, ground: Ground, cover: p3d.NodePath, reflection: Reflection | None) -> None:
        land, materials, post = self._land, self._materials, self._streamer.post
        post(partial(copy_pixels, self.noise, bitmap_texture(bundled_bitmap("noise"))))
        if not land.surface:
            fine = self._quality.fine_surfaces
            bitmaps = {"open_ground": land.ground, "litter": land.litter}
            for key, name in [("moss", "moss"), ("earth", "path"), ("rock", "rock")] * fine:
                bitmaps[key] = bundled_bitmap(f"ground-{name}")
            textures = {key: bitmap_texture(bitmap) for key, bitmap in bitmaps.items()}
            state = materials.state(materials.shader("ground", *["FINE_GROUND"] * fine), textures)
            post(partial(ground.root.set_state, state.add_attrib(in_order("ground"))))
            post(partial(ground.root.set_tag, ROLE, "ground"))
        if land.water is not None:
            shader = materials.shader("water", *["REFLECTION"] * bool(reflection), taps=1)
            state = materials.state(
                shader, {"reflection": reflection.texture} if reflection else {}, two_sided=True
            )
            state = state.add_attrib(p3d.TransparencyAttrib.make(p3d.TransparencyAttrib.M_alpha))
            post(partial(ground.water.set_state, state))
        atlas = bitmap_texture(cover_atlas(), cutout=True)
        state = materials.state(
            materials.shader("cover", taps=1), {"colors": atlas}, cutout=True, two_sided=True
        )
        post(partial(cover.set_state, state.add_attrib(in_order("cover"))))
        grass = float(bundled_bitmap("cover-grass").mean_color[1]) ** _GAMMA
        post(partial(cover.set_shader_input, "grass_brightness", grass))
        self._uniforms.set(turf=land.ground.mean_color**_GAMMA)
