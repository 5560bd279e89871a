"""Everything in a scene but the trees, under one node."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import cast

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats, smoothstep
from lsystem.meshing.mesh import Material, Mesh, bounds
from lsystem.planting.canopy import Canopy, Discs
from lsystem.planting.land import Land
from lsystem.settings.forest import SceneSettings
from lsystem.settings.look import Backdrop

from ..panda.display import lens_node
from ..panda.geoms import fix_bounds, make_geom, quad_triangles
from ..panda.programs import program
from ..plants.nodes import meshes_node
from .canopy import CanopyMap, CanopyPainter
from .cover import GroundCover
from .daylight import daylight
from .ground import Ground
from .materials import Materials, encoding_for, in_order
from .models import LitModels
from .passes import ROLE
from .quality import choose_quality
from .reflection import Reflection
from .shadows import NOT_A_MODEL, Shadows, shafts_node
from .streaming import Layer, Streamer, View
from .surfaces import Surfaces
from .tiles import UNPICKABLE
from .uniforms import ORIGIN_STEP, Uniforms, wind_vector

_WIND_MARGIN = 0.2
"""How far the strongest wind and camera-facing cards reach out of a tree's box, against its size."""
_SMALLEST_MODEL_MAP = 1024
_NEAR_MAP = 256.0
_SHAFTS_FROM = 0.3
"""How closed the canopy must be for shafts of light to be drawn; shaders/shafts.frag fades them in."""


@dataclass(frozen=True)
class Host:
    """What the game around a forest asks of it."""

    sky: bool = True
    linear: bool = False
    collision: bool = False


def _output_of(camera: "p3d.NodePath[p3d.Camera]") -> p3d.GraphicsOutput | None:
    node = camera.node()
    if isinstance(node, p3d.Camera) and node.get_num_display_regions():
        return node.get_display_region(0).get_window()
    return None


class Environment:
    def __init__(
        self,
        parent: p3d.NodePath,
        camera: p3d.NodePath,
        settings: SceneSettings,
        land: Land,
        host: Host | None = None,
        sight: float = math.inf,
    ) -> None:
        """Trees are drawn no farther than `sight`, whatever the quality."""
        host = host or Host()
        self.camera, self.land = lens_node(camera), land
        output = _output_of(self.camera)
        quality = choose_quality(settings.quality, output)
        self.quality = quality = replace(quality, view_distance=min(quality.view_distance, sight))
        self.materials = Materials(quality, output, encoding_for(output, parent, host.linear))
        self.uniforms, self.streamer = Uniforms(), Streamer()
        self.root = root = parent.attach_new_node("lindenwood")
        self.origin = (0.0, 0.0)
        """The floating origin, which shaders count from: floats of 32 bits are too coarse far from home."""
        self._anchor = root.attach_new_node("origin")
        self.far_map = CanopyMap(self.streamer, 2.5 * quality.view_distance)
        self.near_map = CanopyMap(self.streamer, min(_NEAR_MAP, self.far_map.side))
        self._surfaces = Surfaces(self.streamer, self.materials, self.uniforms, land, quality)
        self._shadows = Shadows(self._anchor, output, self.uniforms)
        self._set_up_root()
        self.casters = root.attach_new_node("trees")
        self.plants = self.casters.attach_new_node("meshes")
        self.plants.set_tag(ROLE, "plant")
        self.plants.set_attrib(in_order("meshes"))
        self.shadow_focus: tuple[Floats, float] | None = None
        """A center and radius for the shadow map; with None it follows the camera."""
        self._sky = self._whole_screen(_sky_node())
        self._outdoors = root.attach_new_node("outdoors")
        self._ground = Ground(self.streamer, self._outdoors, land, quality.ground_cells)
        cover_root = self._outdoors.attach_new_node("cover")
        self._cover = GroundCover(self.streamer, cover_root, land, self.near_map, quality)
        self._shafts: p3d.NodePath = p3d.NodePath("no shafts")
        if quality.shadow_size and output:
            self._shadows.add_plants(self.casters, quality.shadow_size)
            if host.sky:
                self._shafts = self._whole_screen(
                    shafts_node(quality.shaft_slices, 0.6 * quality.shadow_reach)
                )
                self._shafts.set_shader(self.materials.shader("shafts"))
                self._shafts.set_shader_input("ground_height", 0.0)
        self.reflection = None
        if land.water is not None and quality.reflection_size and output:
            self.reflection = Reflection(root, output, quality.reflection_size, land.water)
            self.reflection.show(self._sky)
            self.reflection.show(self._ground.root)
        self._surfaces.dress(self._ground, cover_root, self.reflection)
        self._outdoor_layers: list[Layer] = [
            self._surfaces,
            self._ground,
            self.near_map,
            self.far_map,
            self._cover,
        ]
        self.models = LitModels()
        self._ground_height = 0.0
        self.deciduous = 0.0
        """The share of the crowns that are bare in winter."""
        self.streamer.layers = [self, *self._outdoor_layers]
        self.set_backdrop(None)
        if not host.sky:
            self._sky.detach_node()
        self.set_crowns(np.zeros((0, 2)), np.zeros(0), np.zeros(0))
        self.apply(settings)

    @property
    def view(self) -> View:
        x, y, z = self.camera.get_pos(self._anchor)
        ahead = self._anchor.get_relative_vector(self.camera, p3d.Vec3.forward()).normalized()
        return View((x + self.origin[0], y + self.origin[1], z), (ahead.x, ahead.y, ahead.z))

    def apply(self, settings: SceneSettings) -> None:
        """Take on another hour, season, growth, weather or cover. Terrain and quality stay."""
        self.settings = settings
        self.daylight = light = daylight(settings.time)
        self._darkness = 1 - float(smoothstep(0.07, 0.36, light.from_sky[1]))
        self._leafiness = 1 - 0.7 * self.deciduous * float(smoothstep(0.8, 1.0, settings.season))
        self.uniforms.set(
            sun=light.toward_sun,
            sun_color=light.sun,
            zenith=light.zenith,
            horizon=light.horizon,
            sky_light=light.from_sky,
            ground_light=light.from_ground,
            mist=0.002 * settings.haze + 0.018 * settings.haze**2,
            clouds=settings.clouds,
            growth=settings.growth,
            dryness=0.8 * smoothstep(0.55, 1.0, settings.season),
            leafiness=self._leafiness * settings.growth,
            turf_shade=1 - settings.cover.grass * min(0.25 + 0.03 * self.quality.cover_density, 0.6),
            wind=wind_vector(settings.wind),
        )
        self._cover.apply(settings)

    def set_canopy(self, paint: CanopyPainter) -> None:
        self.near_map.repaint(paint)
        self.far_map.repaint(paint)

    def set_crowns(self, feet: Floats, radius: Floats, height: Floats) -> None:
        """For a few trees: (n, 2) feet, with a crown radius and a height each."""
        self.uniforms.set(canopy_height=0.6 * height.max(initial=0.01))
        crowns = Discs(feet, radius)
        self.set_canopy(
            lambda corner, side, texels: iter([Canopy(corner, side, texels, radius.max(initial=0), crowns)])
        )
        self._cover.invalidate()

    def set_backdrop(self, backdrop: Backdrop | None) -> None:
        """Show a gradient in place of sky and ground, or with None, those again."""
        self._sky.set_shader(
            program("sky", "sky", *self.materials.encoding, *(["BACKDROP"] if backdrop else []))
        )
        others = [layer for layer in self.streamer.layers if layer not in self._outdoor_layers]
        if backdrop:
            self._sky.set_shader_inputs(backdrop_top=backdrop.top, backdrop_bottom=backdrop.bottom)
            self._outdoors.hide()
        else:
            self._outdoors.show()
        self.streamer.layers = others if backdrop else self._outdoor_layers + others

    def plant_node(self, meshes: list[Mesh], *defines: str) -> p3d.NodePath:
        """A tree that is lit by this scene, to go under `plants`."""

        def state_of(material: Material) -> p3d.RenderState:
            return self.materials.plant(material, *defines)

        node = meshes_node("tree", meshes, state_of)
        low, high = bounds(meshes)
        margin = _WIND_MARGIN * (high - low).max()
        fix_bounds(node, low - margin, high + margin)
        return p3d.NodePath(node)

    def light(self, model: p3d.PandaNode) -> None:
        """Give a game's model our sun, haze and shadows, and let it cast its own."""
        inputs = cast(p3d.ShaderAttrib, self.root.get_attrib(p3d.ShaderAttrib))
        self.models.add(model, inputs.set_shader(self.materials.shader("model")))

    def follow(self, time: float) -> None:
        """Once a frame, after the camera has moved."""
        view = self.view
        if max(abs(view.eye[0] - self.origin[0]), abs(view.eye[1] - self.origin[1])) > ORIGIN_STEP:
            x, y = (round(each / ORIGIN_STEP) * ORIGIN_STEP for each in view.eye[:2])
            self.origin = x, y
            self._anchor.set_pos(x, y, 0)
        eye = np.array(self.camera.get_pos(self._anchor), float)
        interior = self._interior(view) if not self._outdoors.is_hidden() else 0
        node = self.camera.node()
        self.uniforms.set(
            time=time,
            eye=eye,
            origin=self.origin,
            near_map=self.near_map.place(self.origin),
            far_map=self.far_map.place(self.origin),
            far_plane=min(node.get_lens().get_far(), 1e9) if isinstance(node, p3d.Camera) else 1e9,
            interior=interior,
            exposure=1.15 + 0.7 * interior**2 + 0.35 * self._darkness,  # the eye adapts
        )
        self._shafts.hide() if interior < _SHAFTS_FROM else self._shafts.show()
        casting = set(self.models.shown_under(self.root.get_top()))
        self._shadows.set_models(casting, max(self.quality.shadow_size, _SMALLEST_MODEL_MAP))
        center, radius = self.shadow_focus or self._ahead(view)
        self._shadows.aim(center - (*self.origin, 0), radius, self.daylight.toward_sun)
        if self.reflection:
            self.reflection.follow(self.camera, self._anchor, self._ground.water.get_num_children() > 0)

    def step(self, view: View) -> int:
        """As a layer, it finds the ground under the camera, which may be too slow for a frame."""
        height = float(self.land.height(*view.eye[:2]))
        if math.isfinite(height) and abs(height - self._ground_height) > 0.5:
            self._ground_height = height
            self.streamer.post(partial(self._shafts.set_shader_input, "ground_height", height))
        return 0

    def build_some(self) -> bool:
        """Do a moment's work on this thread. False when none is left."""
        busy = self.streamer.step_here(self.view)
        self.follow(self.uniforms.get("time"))
        return busy

    def remove(self) -> None:
        self.streamer.stop()
        self.models.restore()
        self._shadows.remove()
        if self.reflection:
            self.reflection.remove()
        self.root.clear_shader_input("forest")  # it refers to itself
        self.root.remove_node()

    def _set_up_root(self) -> None:
        root, terrain, quality = self.root, self.land.terrain, self.quality
        root.set_shader_inputs(
            world=self.uniforms.array,
            forest=self._anchor,
            noise=self._surfaces.noise,
            shadow_map=self._shadows.of_plants,
            model_map=self._shadows.of_models,
            near_canopy=self.near_map.texture,
            far_canopy=self.far_map.texture,
            **dict.fromkeys(("corner", "stand"), p3d.Vec4(0)),
            tree=p3d.Vec4(1),
            fade=0.0,
        )
        smooth = self.materials.multisampled
        root.set_antialias(p3d.AntialiasAttrib.M_multisample if smooth else p3d.AntialiasAttrib.M_none)
        root.hide(NOT_A_MODEL)
        root.set_light_off()
        # A mirror turns triangles inside out, unless it makes up for a left-handed game, such as Ursina's.
        is_mirrored = root.get_mat(self.camera).get_upper_3().determinant() < 0
        if is_mirrored == p3d.is_right_handed():
            root.set_attrib(p3d.CullFaceAttrib.make_reverse())
        water = self.land.water
        self.uniforms.set(
            view_distance=quality.view_distance,
            cover_reach=quality.cover_reach,
            undergrowth_reach=quality.undergrowth_reaches[-1],
            water_level=-1e6 if water is None else water,
            mist_floor=self.land.lowest,
            mist_depth=max(0.22 * terrain.height, 22),
            relief=min(terrain.horizon, 1),
        )

    def _whole_screen(self, node: p3d.GeomNode) -> p3d.NodePath:
        node.set_bounds(p3d.OmniBoundingVolume())
        node.set_final(True)
        node.set_into_collide_mask(UNPICKABLE)
        path = self.root.attach_new_node(node)
        path.set_depth_write(False)
        path.set_two_sided(True)
        return path

    def _interior(self, view: View) -> float:
        """From 0 in the open to 1 under a closed canopy."""
        if (canopy := self.near_map.shown) is None:
            return 0.0
        height = (view.eye[2] - self._ground_height) / self.uniforms.get("canopy_height")
        return canopy.around(*view.eye[:2]) * self._leafiness * (1 - float(smoothstep(0.4, 1.1, height)))

    def _ahead(self, view: View) -> tuple[Floats, float]:
        above = min(max(view.eye[2] - self._ground_height, 0), 40)
        center = np.array(view.eye) + np.array(view.forward) * (7 + above)
        center[2] = self._ground_height + 1
        return center, self.quality.shadow_reach


def _sky_node() -> p3d.GeomNode:
    corners = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)], np.float32)
    node = p3d.GeomNode("sky")
    node.add_geom(make_geom(quad_triangles(1), vertex=corners))
    node.set_tag(ROLE, "sky")
    node.set_attrib(in_order("sky"))
    node.set_attrib(p3d.DepthTestAttrib.make(p3d.RenderAttrib.M_less_equal))
    return node
