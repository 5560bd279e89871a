"""The right panel: the species' shape, look and habit, and the scene around it."""

import json
import re
from collections import defaultdict
from functools import partial
from typing import Any

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from lsystem.settings.forest import SceneSettings
from lsystem.settings.habit import HabitSettings
from lsystem.settings.schema import Schema, json_schema
from lsystem.settings.species import SpeciesSettings

from ....plants.plant import MESH_LEVELS
from ..passages import PASSAGES
from ..view import View
from ..workbench import Workbench
from .commands import Commands
from .form import Form, row_label
from .theme import ACCENT, button, disabled, em, panel, tab

_NOT_FOR_A_STAGE = ("quality", "terrain", "camera")
_NO_WIDGET = (*PASSAGES, "format", "dialect", "entry")
_RARE = ("draw_depth", "decomposition_depth", "turtle", "shade")


def _section(name: str, schema: Schema) -> str:
    if name in HabitSettings.model_fields:
        return "Habit"
    text = json.dumps(schema)
    if '"x-pick"' in text or '"x-kind": "color"' in text:
        return "Look"
    return "More" if name in _RARE or schema["x-kind"] in ("text", "word", "names", "choice") else "Shape"


class SettingsPanel:
    def __init__(self, bench: Workbench, view: View, commands: Commands) -> None:
        self._bench, self._view = bench, view
        change = partial(commands.guarded, bench.set_value)
        self._species_form = Form(change, commands.pick_asset, bench.first_value)
        self._scene_form = Form(bench.set_scene, commands.pick_asset, bench.first_value)
        self._fields: dict[str, dict[str, Schema]] = defaultdict(dict)
        for name, field in json_schema(SpeciesSettings)["properties"].items():
            if name not in _NO_WIDGET:
                self._fields[_section(name, field)][name] = field
        scene = json_schema(SceneSettings)["properties"]
        self._scene = {name: field for name, field in scene.items() if name not in _NOT_FOR_A_STAGE}
        self._fov = {"fov": scene["camera"]["properties"]["fov"]}
        self._subject = bench.subject
        self._settings: SpeciesSettings | None = None
        self._values: dict[str, Any] = {}

    def draw(self) -> None:
        draft = self._bench.draft
        if self._bench.subject != self._subject:
            self._subject, self._settings, self._values = self._bench.subject, None, {}
            self._species_form.sliders.forget()
        if draft.reading.settings and draft.reading.settings is not self._settings:
            self._settings, self._values = draft.reading.settings, draft.reading.settings.model_dump()
        self._seed()
        if imgui.begin_tab_bar("settings"):
            tab("Shape", self._shape_tab)
            for name in ("Look", "Habit"):
                tab(name, partial(self._species, self._fields[name]))
            tab("Scene", self._scene_tab)
            imgui.end_tab_bar()

    def suggest_like(self, left: float, bottom: float, width: float) -> float:
        """A strip under the picture while the species is a bare grammar. Returns its height."""
        grown = self._bench.grown
        height = round(em(2.6)) if grown and grown.request.species.is_bare else 0
        if height:
            with panel("bare", left, bottom - height, width, height):
                imgui.align_text_to_frame_padding()
                imgui.text_colored(ACCENT, "A bare grammar. Make it a tree like:")
                imgui.same_line()
                imgui.set_next_item_width(min(em(11), imgui.get_content_region_avail().x))
                self._species_form.picker(("like",), self._fields["Habit"]["like"], None)
        return height

    def _seed(self) -> None:
        bench = self._bench
        imgui.align_text_to_frame_padding()
        imgui.text_unformatted("Seed")
        imgui.same_line()
        imgui.set_next_item_width(-em(10))
        changed, text = imgui.input_text("##seed", str(bench.draft.seed), imgui.InputTextFlags_.chars_decimal)
        if changed and re.fullmatch(r"-?[0-9]{1,18}", text):
            bench.draft.set_seed(int(text), gesture="seed")
        imgui.same_line()
        if button(icons.ICON_FA_DICE, "Another tree of this species (N)"):
            bench.roll_dice()
        imgui.same_line()
        if button(f"{icons.ICON_FA_TABLE_CELLS} Nine seeds", "Pick from a sheet of nine trees"):
            (bench.open_sheet if bench.sheet is None else bench.close_sheet)()

    def _species(self, fields: dict[str, Schema]) -> None:
        """While the text cannot be read, its last values stay, greyed."""
        if self._values:
            with disabled(self._bench.draft.reading.settings is None):
                self._species_form.settings(fields, self._values)

    def _shape_tab(self) -> None:
        self._species(self._fields["Shape"])
        if imgui.collapsing_header("More"):
            self._species(self._fields["More"])

    def _scene_tab(self) -> None:
        bench, view, values = self._bench, self._view, self._bench.scene.model_dump()
        self._scene_form.settings(self._fov, values["camera"], ("camera",))
        row_label("Level of detail", "0 is the full tree; a forest and a bake use the others from afar.")
        level = imgui.slider_int("##level", bench.level, 0, MESH_LEVELS - 1)[1]
        bench.level = min(max(level, 0), MESH_LEVELS - 1)
        row_label("Wireframe")
        view.wireframe = imgui.checkbox("##wireframe", view.wireframe)[1]
        row_label("Figure", "A person, for scale.")
        view.shows_figure = imgui.checkbox("##figure", view.shows_figure)[1]
        row_label("Outlines", "Of the shapes under Habit: yellow prunes, and red is avoided.")
        view.shows_outlines = imgui.checkbox("##outlines", view.shows_outlines)[1]
        self._scene_form.settings(self._scene, values)
