"""The stage in the free part of the window, with a figure for scale, and the thumbnails of seeds."""

import math

import numpy as np
import panda3d.core as p3d
from direct.showbase.ShowBase import ShowBase

from lsystem.errors import Place
from lsystem.library import MODELS, find
from lsystem.meshing.instances import prop_mesh
from lsystem.reading import Document
from lsystem.settings.look import Prop

from ...panda.display import FAR, set_lens
from ...panda.models import load_model
from ...render.stage import Stage
from ..resolution import resolution_of
from .growth import Grown
from .orbit import Orbit
from .outlines import outlines_node
from .workbench import Workbench

_THUMBNAIL_SIDE = 320
_LOWEST_RESOLUTION = 0.35


class View:
    def __init__(self, base: ShowBase, scene: Document) -> None:
        self._base = base
        self._root = base.render.attach_new_node("editor")
        self.stage = Stage(self._root, base.camera, scene)
        self.orbit = Orbit()
        self.wireframe, self.shows_figure, self.shows_outlines = False, True, True
        self._outlines = self._root.attach_new_node("outlines")
        self.thumbnails: list[p3d.Texture] = []
        """Of the sheet's trees, as far as they are drawn."""
        self._region = base.cam.node().get_display_region(0)
        self.resolution = resolution_of(base)
        self._aspect = 1.0
        self._shown: Grown | None = None
        self._framed: int | None = None
        self._framed_fov = self.stage.settings.camera.fov
        """Following the tree must not undo what the field-of-view slider does."""
        self._sheet: list[Grown] | None = None
        self._capturing = False
        self._frame_copy = p3d.Texture("seed")
        self._buffer: p3d.GraphicsOutput | None = None

        environment = self.stage.environment
        shapes = load_model(find("figure", MODELS), Place("figure"))
        self._figure = environment.plant_node([prop_mesh(shape, Prop(model="figure"), 1) for shape in shapes])
        self._figure.reparent_to(environment.plants)

    def place(self, left: float, top: float, width: float, height: float) -> None:
        """In pixels of the window."""
        across, down = (max(side, 1) for side in self._base.win.size)
        if width >= 1 and height >= 1:
            edges = left / across, (left + width) / across, 1 - (top + height) / down, 1 - top / down
            self._region.set_dimensions(tuple(np.clip(edges, 0, 1)))
            self._aspect = width / height

    def frame(self) -> None:
        self._framed_fov = self.stage.settings.camera.fov
        self.orbit.frame(*self.stage.framing(self._framed_fov, self._aspect))
        if self.stage.pose.is_drawing:
            self._face()

    def _face(self) -> None:
        self.orbit.heading, self.orbit.pitch = self.stage.pose.heading, self.stage.pose.pitch

    def update(self, bench: Workbench, seconds: float, dragging: bool, at_rest: bool) -> None:
        """`at_rest` says that the user is only looking, and wants a sharp picture more than a quick one."""
        stage = self.stage
        if bench.scene is not stage.settings:
            stage.apply(bench.scene)
        self.resolution.shown = bench.sheet is None
        # A drawing's lines are a pixel or two wide, and would break up.
        self.resolution.lowest = 1 if at_rest or stage.pose.is_drawing else _LOWEST_RESOLUTION
        if bench.sheet is not self._sheet:
            self._sheet, self.thumbnails, self._capturing = bench.sheet, [], False
        self._capture_thumbnail()
        if bench.sheet is not None:
            return
        if bench.grown and bench.grown is not self._shown:
            self._show(bench.grown)
        if bench.grown and self._framed != bench.subject and not bench.grower.busy:
            self._framed = bench.subject
            self.frame()
            self.orbit.advance(math.inf)
        if not dragging:
            self.orbit.keep_in_view(*stage.framing(self._framed_fov, self._aspect), stage.pose.is_drawing)
        self.orbit.advance(seconds)
        if self.wireframe:
            stage.tree.set_render_mode_wireframe()
        else:
            stage.tree.clear_render_mode()
        (self._figure.show if self.shows_figure else self._figure.hide)()
        (self._outlines.show if self.shows_outlines else self._outlines.hide)()
        self._aim(self.orbit, self._aspect)
        stage.update(p3d.ClockObject.get_global_clock().get_frame_time())

    def hide(self) -> None:
        """Leave the whole window to another scene."""
        self._root.stash()
        self._region.set_dimensions(0, 1, 0, 1)
        self.resolution.shown, self.resolution.lowest = True, 0

    def show(self) -> None:
        self._root.unstash()

    def _show(self, grown: Grown) -> None:
        stage, self._shown = self.stage, grown
        before = stage.pose
        stage.show(grown.meshes, grown.pose)
        if (before.heading, before.pitch) != (grown.pose.heading, grown.pose.pitch):
            self._face()
        self._outlines.get_children().detach()
        outlines_node(grown.request.species).reparent_to(self._outlines)
        self._outlines.set_transform(stage.tree.get_transform())
        self._figure.set_scale(stage.scale)
        beside = max(0.45 * float(stage.high[0]), min(float(stage.high[0]), 1.5) + 0.5 * stage.scale)
        if grown.pose.is_drawing:
            beside = float(stage.high[0]) + 0.5 * stage.scale
        self._figure.set_pos(beside, 0, stage.tree.get_z())

    def _aim(self, orbit: Orbit, aspect: float) -> None:
        eye, camera = orbit.eye, self._base.camera
        if self._shown and not self.stage.pose.backdrop:
            eye[2] = max(eye[2], self.stage.tree.get_z() + orbit.distance / 50)
        camera.set_pos(*eye)
        camera.look_at(p3d.Point3(*orbit.target))
        far = max(FAR, 4 * orbit.distance)
        set_lens(camera, self.stage.settings.camera.fov, aspect, orbit.distance / 100, far)

    def _capture_thumbnail(self) -> None:
        """Keep the last frame's picture, and put the sheet's next tree before the camera, if there is one."""
        if self._capturing and self._frame_copy.has_ram_image():
            picture, size = p3d.Texture("seed"), (self._frame_copy.x_size, self._frame_copy.y_size)
            picture.setup_2d_texture(*size, p3d.Texture.T_unsigned_byte, p3d.Texture.F_rgb)
            picture.set_ram_image(self._frame_copy.get_ram_image_as("BGR"))
            self.thumbnails.append(picture)
        waiting = (self._sheet or [])[len(self.thumbnails) :]
        self._capturing = bool(waiting)
        if waiting and self._buffer is None:
            side = _THUMBNAIL_SIDE
            self._buffer = self._base.win.make_texture_buffer("seeds", side, side, self._frame_copy, True)
            self._buffer.make_display_region().set_camera(self._base.cam)
        if self._buffer is not None:
            self._buffer.set_active(self._capturing)
        if waiting:
            self._frame_copy.clear_ram_image()
            self._show(waiting[0])
            orbit = Orbit()
            orbit.heading, orbit.pitch = self.orbit.heading, self.orbit.pitch
            orbit.target, orbit.distance = self.stage.framing(self.stage.settings.camera.fov, 1)
            self._aim(orbit, 1)
            self.stage.update(0)
