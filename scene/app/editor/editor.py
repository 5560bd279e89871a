"""Ties the workbench, the stage and the widgets to a window."""

import panda3d.core as p3d
from direct.showbase.DirectObject import DirectObject
from direct.showbase.ShowBase import ShowBase

from lsystem import InputError
from lsystem.reading import Document

from ...forest.forest import Forest
from ..viewer import Viewer
from ..window import window_of
from .draft import Draft
from .view import View
from .widgets.backend import Backend
from .widgets.layout import LONGEST_STEP, Layout
from .workbench import Workbench

_REST_SECONDS = 1.0
_TASK_SORT = 45
"""After ImGui's frame has ended, and before the picture is drawn."""
_PATIENCE = 0.02
"""Seconds that a frame waits for a new tree: on a slow renderer, missing it costs much more."""


class Editor(DirectObject):
    def __init__(self, base: ShowBase, draft: Draft, scene: Document) -> None:
        self._base = base
        self.view = View(base, scene)
        quality = self.view.stage.environment.quality
        self.bench = Workbench(draft, self.view.stage.settings, quality.mesh_triangles)
        self._backend = Backend(base)
        self.layout = Layout(self.bench, self.view, self._backend, base.userExit)
        self.viewer: Viewer | None = None
        self._title = ""
        self._rest = 0.0
        window_of(base).set_close_request_event("editor-close")
        self.accept("editor-close", self._ask_to_close)
        self.accept("imgui-new-frame", self.layout.draw)
        self.accept("window-event", self._follow_focus)
        self.add_task(self._frame, "lindenwood-editor", sort=_TASK_SORT)

    def _frame(self, task: p3d.PythonTask) -> int:
        if self.viewer:
            return p3d.AsyncTask.DS_cont
        bench = self.bench
        seconds = min(p3d.ClockObject.get_global_clock().get_dt(), LONGEST_STEP)
        bench.update(seconds)
        if bench.grower.busy:
            bench.grower.wait(_PATIENCE)
            bench.update()
        active = self.layout.has_input or bench.grower.busy or bench.scene is not self.view.stage.settings
        self._rest = 0 if active else self._rest + seconds
        self.view.update(bench, seconds, self.layout.dragging, self._rest > _REST_SECONDS)
        self._set_title(f"{bench.draft.path.name}{'*' * bench.draft.unsaved} - Lindenwood")
        if bench.forest:
            forest, bench.forest = bench.forest, None
            self._walk(forest)
        return p3d.AsyncTask.DS_cont

    def _set_title(self, title: str) -> None:
        if title != self._title:
            self._title = title
            window_of(self._base).request_properties(p3d.WindowProperties(title=title))

    def _walk(self, forest: Forest) -> None:
        self._backend.hide()
        self.view.hide()
        self._set_title("Esc returns to the editor - Lindenwood")
        try:
            self.viewer = Viewer(self._base, forest, None, self._return)
            self.viewer.hud.say("Esc returns to the editor")
        except InputError as error:
            self.bench.notice = str(error)
            self._return()

    def _return(self) -> None:
        if self.viewer:
            self.viewer.close()
        self.viewer = None
        self.view.show()
        self._backend.show()

    def _ask_to_close(self) -> None:
        if self.viewer:
            self._return()
        self.layout.commands.close()

    def _follow_focus(self, window: p3d.GraphicsWindow) -> None:
        if not window.get_properties().foreground:
            self._backend.keyboard.release()
