"""Everything in a scene but the trees, under one node."""

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats, smoothstep
from lsystem.meshing.mesh import Mesh, bounds
from lsystem.planting.land import Land
from lsystem.settings.forest import SceneSettings
from lsystem.settings.look import Backdrop

from ..panda.display import lens_node
from ..panda.geoms import fix_bounds, make_geom, quad_triangles
from ..panda.programs import program
from ..panda.textures import array_texture, bitmap_texture, bundled_bitmap
from ..plants.nodes import meshes_node
from .canopy import Canopy
from .cover import GroundCover, cover_atlas
from .daylight import daylight
from .ground import Ground
from .materials import Materials, in_order
from .quality import choose_quality
from .shadows import CASTER, Shadows
from .uniforms import Uniforms, wind_vector

_WIND_MARGIN = 0.2
"""How far the strongest wind and camera-facing cards reach out of a tree's box, against its size."""


def _output_of(camera: p3d.NodePath) -> p3d.GraphicsOutput | None:
    node = lens_node(camera).node()
    if isinstance(node, p3d.Camera) and node.get_num_display_regions():
        return node.get_display_region(0).get_window()
    return None


class Environment:
    def __init__(
        self, parent: p3d.NodePath, camera: p3d.NodePath, settings: SceneSettings, land: Land
    ) -> None:
        self.camera = lens_node(camera)
        self.land = land
        output = _output_of(camera)
        self.quality = quality = choose_quality(settings.quality, output)
        self.materials = Materials(quality, output)
        self.uniforms = Uniforms()

        self.root = parent.attach_new_node("lindenwood")
        self.root.set_shader_inputs(world=self.uniforms.array, forest=self.root, tree=(1, 1, 1, 1), fade=0.0)
        self.root.set_shader_input("noise", bitmap_texture(bundled_bitmap("noise")))
        self.root.set_antialias(
            p3d.AntialiasAttrib.M_multisample if self.materials.multisampled else p3d.AntialiasAttrib.M_none
        )
        self.casters = self.root.attach_new_node("trees")
        self.plants = self.casters.attach_new_node("meshes")
        self.plants.set_tag(CASTER, "plant")
        self.plants.set_attrib(in_order("meshes"))
        self._shadows = None
        if quality.shadow_size and output:
            self._shadows = Shadows(self.casters, output, quality.shadow_size, self.uniforms)
            self.root.set_shader_input("shadow_map", self._shadows.texture)
        self.shadow_focus: tuple[Floats, float] | None = None
        """A center and radius for the shadow map; with None it follows the camera."""

        self._sky = self.root.attach_new_node(_sky_node())
        self._outdoors = self.root.attach_new_node("outdoors")
        self._ground = Ground(self._outdoors, land, quality.view_distance, self._ground_state())
        self._cover_root = self._outdoors.attach_new_node("cover")
        shader, atlas = self.materials.shader("cover", taps=1), bitmap_texture(cover_atlas(), cutout=True)
        self._cover_root.set_state(self.materials.state(shader, cutout=True, two_sided=True, colors=atlas))
        self._cover_root.set_attrib(in_order("cover"))
        self._cover: GroundCover | None = None
        self._crowns: tuple[Floats, Floats, Floats] = (np.zeros((0, 2)), np.zeros(0), np.zeros(0))
        self.set_backdrop(None)
        self.settings = settings
        self.apply(settings)
        self._lay_canopy()

    @property
    def eye(self) -> Floats:
        return np.array(self.camera.get_pos(self.root))

    @property
    def forward(self) -> Floats:
        return np.array(self.root.get_relative_vector(self.camera, p3d.Vec3.forward()).normalized())

    def apply(self, settings: SceneSettings) -> None:
        """Take on another hour, season, growth, weather or cover. Terrain and quality stay."""
        before, self.settings = self.settings, settings
        self._light = light = daylight(settings.time)
        self.uniforms.set(
            sun=light.toward_sun,
            sun_color=light.sun,
            zenith=light.zenith,
            horizon=light.horizon,
            sky_light=light.from_sky,
            ground_light=light.from_ground,
            haze=0.0005 + 0.016 * settings.haze**2,
            clouds=settings.clouds,
            growth=settings.growth,
            dryness=0.8 * smoothstep(0.55, 1.0, settings.season),
            wind=wind_vector(settings.wind),
            view_distance=self.quality.view_distance,
            cover_reach=self.quality.cover_reach,
        )
        if (before.time, before.season, before.cover) != (settings.time, settings.season, settings.cover):
            self._lay_canopy()

    def set_crowns(self, feet: Floats, radius: Floats, height: Floats) -> None:
        """Tell the ground where trees stand: (n, 2) feet, with a crown radius and a height each."""
        self._crowns = feet, radius, height
        self._lay_canopy()

    def set_backdrop(self, backdrop: Backdrop | None) -> None:
        """Show a gradient in place of sky and ground, or with None, those again."""
        self._sky.set_shader(program("sky", "sky", *(["BACKDROP"] if backdrop else [])))
        if backdrop:
            self._sky.set_shader_inputs(backdrop_top=backdrop.top, backdrop_bottom=backdrop.bottom)
            self._outdoors.hide()
        else:
            self._outdoors.show()

    def plant_node(self, meshes: list[Mesh]) -> p3d.NodePath:
        """A tree that is lit by this scene, to go under `plants`."""
        node = meshes_node("tree", meshes, self.materials.plant)
        low, high = bounds(meshes)
        margin = _WIND_MARGIN * (high - low).max()
        fix_bounds(node, low - margin, high + margin)
        return p3d.NodePath(node)

    def follow(self, time: float) -> None:
        """Once a frame, after the camera has moved."""
        eye = self.eye
        self.uniforms.set(time=time, eye=eye)
        if not self._outdoors.is_hidden():
            self._ground.follow(eye)
        if self._shadows:
            self._shadows.aim(*(self.shadow_focus or self._ahead(eye)), self._light.toward_sun)

    def build_some(self) -> bool:
        """Do a moment's work on the ground cover. False when none is left."""
        return self._cover is not None and not self._outdoors.is_hidden() and self._cover.follow(self.eye)

    def remove(self) -> None:
        if self._shadows:
            self._shadows.remove()
        self.root.clear_shader_input("forest")  # it refers to itself
        self.root.remove_node()

    def _ahead(self, eye: Floats) -> tuple[Floats, float]:
        ground = float(self.land.height(eye[0], eye[1]))
        center = eye + self.forward * (7 + min(max(eye[2] - ground, 0), 40))
        center[2] = self.land.height(center[0], center[1]) + 1
        return center, self.quality.shadow_reach

    def _lay_canopy(self) -> None:
        canopy = Canopy(*self._crowns, self._light.toward_sun)
        self._outdoors.set_shader_input("canopy", array_texture("canopy", canopy.pixels, mipmaps=False))
        self.uniforms.set(canopy=(*canopy.corner, 1 / canopy.side))
        if self._cover:
            self._cover.clear()
        settings = self.settings
        self._cover = GroundCover(
            self._cover_root, self.land, canopy, settings.cover, self.quality, settings.season
        )

    def _ground_state(self) -> p3d.RenderState:
        shader = self.materials.shader("ground", *(["FINE_GROUND"] * self.quality.fine_surfaces))
        ground, litter = bitmap_texture(self.land.ground), bitmap_texture(self.land.litter)
        return self.materials.state(shader, open_ground=ground, litter=litter).add_attrib(in_order("ground"))


def _sky_node() -> p3d.GeomNode:
    corners = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)], np.float32)
    node = p3d.GeomNode("sky")
    node.add_geom(make_geom(quad_triangles(1), vertex=corners))
    node.set_bounds(p3d.OmniBoundingVolume())
    node.set_final(True)
    node.set_attrib(in_order("sky"))
    node.set_attrib(p3d.DepthWriteAttrib.make(p3d.DepthWriteAttrib.M_off))
    node.set_attrib(p3d.DepthTestAttrib.make(p3d.RenderAttrib.M_less_equal))
    return node
