"""The window's parts: a toolbar, two panels, a status line, and between them the tree or nine seeds."""

from collections.abc import Callable
from functools import partial

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from lsystem import library
from lsystem.meshing.mesh import triangle_count

from ..view import View
from ..workbench import Workbench
from .backend import Backend
from .commands import Commands
from .grammar_panel import GrammarPanel
from .settings_panel import SettingsPanel
from .theme import ACCENT, button, disabled, em, panel, tooltip

LONGEST_STEP = 0.25
"""Seconds. A frame that stalls moves nothing further than this."""
_RISE_SPEED = 0.35
_SHEET_COLUMNS = 3
_ONE_MORE = "One more generation, at half the length and width"
_FOREST = "Plant a forest of this species and walk in it (Ctrl+P)"


class Layout:
    def __init__(self, bench: Workbench, view: View, backend: Backend, leave: Callable[[], object]) -> None:
        self._bench, self._view, self._backend = bench, view, backend
        self.commands = Commands(bench, view, backend.paste, leave)
        self._grammar = GrammarPanel(bench, self.commands)
        self._settings = SettingsPanel(bench, view, self.commands)
        self.dragging = self.has_input = False

    def draw(self) -> None:
        io = imgui.get_io()
        width, height = io.display_size
        top, bottom = em(2.6), height - em(2.1)
        left, right = (
            round(min(max(em(26), width * 0.28), width * 0.34)),
            round(width - min(em(21.5), width * 0.33)),
        )
        middle = (left, top, right - left, bottom - top)

        self.commands.follow_keys()
        with panel("toolbar", 0, 0, width, top):
            self._toolbar()
        with panel("grammar", 0, top, left, bottom - top):
            self._grammar.draw()
        with panel("settings", right, top, width - right, bottom - top):
            self._settings.draw()
        with panel("status", 0, bottom, width, height - bottom):
            self._status()
        if self._bench.sheet is None:
            middle = (*middle[:3], middle[3] - self._settings.suggest_like(left, bottom, right - left))
            self._view.place(*middle)
            with panel("tree", *middle, imgui.WindowFlags_.no_background):
                self._steer()
        else:
            with panel("sheet", *middle):
                self._sheet()
        self._grammar.code.callouts(left, top, right - left, bottom)
        self.commands.ask_about_conflict()
        self.commands.dialogs.draw()

        active = imgui.is_any_item_active()
        if not active:
            self._bench.draft.end_gesture()
        self.dragging = active and imgui.is_mouse_down(0)
        self.has_input = self._backend.keyboard.take_use() or self.dragging
        rise = imgui.is_key_down(imgui.Key.e) - imgui.is_key_down(imgui.Key.q)
        if rise and not (io.want_text_input or io.key_ctrl or self.commands.dialogs.current):
            self._view.orbit.shift(0, rise * _RISE_SPEED * min(io.delta_time, LONGEST_STEP))
            self.has_input = True

    def _toolbar(self) -> None:
        bench, commands, draft = self._bench, self.commands, self._bench.draft
        imgui.set_next_item_width(em(10))
        if imgui.begin_combo(
            "##species", draft.path.stem + "*" * draft.unsaved, imgui.ComboFlags_.height_largest
        ):
            for name, path in library.SPECIES.bundled().items():
                if imgui.selectable(name, path == draft.path)[0]:
                    commands.guarded(commands.open, path)
            imgui.end_combo()
        tooltip("Start from a bundled species")
        readable, grown = draft.reading.settings is not None, bench.grown is not None
        # The icon, the label, the tooltip, the action, and whether it is possible.
        groups: list[list[tuple[str, str, str, Callable[[], object], bool]]] = [
            [
                (icons.ICON_FA_FOLDER_OPEN, "Open", "A species file (Ctrl+O)", commands.open_file, True),
                (
                    icons.ICON_FA_PASTE,
                    "Paste",
                    "A whole grammar, in any dialect (Ctrl+V)",
                    commands.paste,
                    True,
                ),
                (icons.ICON_FA_FLOPPY_DISK, "Save", "Ctrl+S", commands.save, True),
                ("", "Save as", "Ctrl+Shift+S", commands.save_as, True),
            ],
            [
                (icons.ICON_FA_ROTATE_LEFT, "", "Undo (Ctrl+Z)", draft.undo, draft.can_undo),
                (icons.ICON_FA_ROTATE_RIGHT, "", "Redo (Ctrl+Y)", draft.redo, draft.can_redo),
                ("", "Reset", "Back to the species as it was opened or last saved", draft.reset, True),
            ],
            [
                (
                    icons.ICON_FA_SEEDLING,
                    "Generate",
                    "Watch it grow, branch by branch (G)",
                    bench.generate,
                    True,
                ),
                (icons.ICON_FA_FORWARD_STEP, "One more", _ONE_MORE, draft.next_generation, readable),
                (icons.ICON_FA_EXPAND, "Frame", "Fit the tree into the view (F)", commands.frame, grown),
            ],
            [
                (icons.ICON_FA_CUBE, "Bake .bam", "For a Panda3D game (Ctrl+B)", commands.bake, grown),
                ("", "Bake .glb", "For other engines", partial(commands.bake, ".glb"), grown),
                (icons.ICON_FA_PERSON_HIKING, "Forest", _FOREST, bench.plant_forest, grown),
            ],
        ]
        for group in groups:
            for index, (icon, label, about, action, possible) in enumerate(group):
                imgui.same_line(0, em(0.25 if index else 1.3))
                with disabled(not possible):
                    if button(f"{icon} {label}".strip(), about):
                        commands.guarded(action)

    def _status(self) -> None:
        bench = self._bench
        if grown := bench.grown:
            skeleton = grown.tree.skeleton
            organs = sum(map(len, skeleton.organs.values()))
            counts = [
                f"{len(skeleton.segments):,} segments",
                f"{organs:,} organs",
                f"{triangle_count(grown.meshes):,} triangles"
                + f" at level {grown.level}" * bool(grown.level),
                f"{self._view.stage.height:.3g} m tall",
                f"grown in {grown.seconds * 1000:,.0f} ms",
            ]
            imgui.text_disabled("  ·  ".join(counts))
            imgui.same_line(0, em(2))
        imgui.text_colored(ACCENT, "Growing..." if bench.grower.overdue else bench.notice)
        tooltip(bench.notice)

    def _steer(self) -> None:
        io, orbit = imgui.get_io(), self._view.orbit
        size, scale = imgui.get_window_size(), imgui.get_style().font_scale_dpi
        imgui.set_cursor_pos((0, 0))
        imgui.invisible_button("tree", size, imgui.ButtonFlags_.mouse_button_mask_)
        if imgui.is_item_active() and not imgui.is_item_activated():
            if imgui.is_mouse_down(0):
                orbit.turn(io.mouse_delta.x / scale, io.mouse_delta.y / scale)
            else:
                orbit.shift(-io.mouse_delta.x / size.y, io.mouse_delta.y / size.y)
        if imgui.is_item_hovered() and io.mouse_wheel:
            orbit.zoom(2 * io.mouse_wheel)

    def _sheet(self) -> None:
        bench = self._bench
        trees, pictures = bench.sheet or [], self._view.thumbnails
        if button("Nine more"):
            bench.open_sheet()
        imgui.same_line()
        if button("Close") or imgui.is_key_pressed(imgui.Key.escape):
            bench.close_sheet()
        imgui.same_line()
        imgui.text_disabled("Click a tree to take its seed.")
        gap, corner = em(0.3), imgui.get_cursor_screen_pos()
        side = max((min(imgui.get_content_region_avail()) + gap) / _SHEET_COLUMNS - gap, 1)
        imgui.push_style_var(imgui.StyleVar_.frame_padding, (0, 0))
        for slot, (grown, picture) in enumerate(zip(trees, pictures, strict=False)):
            row, column = divmod(slot, _SHEET_COLUMNS)
            x, y = corner.x + column * (side + gap), corner.y + row * (side + gap)
            imgui.set_cursor_screen_pos((x, y))
            if imgui.image_button(
                str(slot), self._backend.picture(slot, picture), (side, side), (0, 1), (1, 0)
            ):
                bench.draft.set_seed(grown.request.seed)
                bench.close_sheet()
            canvas, label = imgui.get_window_draw_list(), f" {grown.request.seed} "
            size = imgui.calc_text_size(label)
            canvas.add_rect_filled(
                (x, y), (x + size.x, y + size.y), imgui.get_color_u32(imgui.Col_.window_bg)
            )
            canvas.add_text((x, y), imgui.get_color_u32(imgui.Col_.text), label)
            if imgui.is_item_hovered():
                canvas.add_rect((x, y), (x + side, y + side), imgui.get_color_u32(ACCENT), thickness=gap / 2)
        imgui.pop_style_var()
