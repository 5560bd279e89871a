"""The right panel: the species' shape and look, and the scene around it."""

import json
import re
from functools import partial
from typing import Any

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from lsystem.settings.forest import SceneSettings
from lsystem.settings.schema import Schema, json_schema
from lsystem.settings.species import SpeciesSettings

from ....plants.plant import MESH_LEVELS
from ..passages import PASSAGES
from ..view import View
from ..workbench import Workbench
from .commands import Commands
from .form import Form, row_label
from .theme import button, disabled, em, tab

_NOT_FOR_A_STAGE = ("quality", "terrain", "camera")


def _is_look(schema: Schema) -> bool:
    """Whether a setting has a color, a texture or a model anywhere in it."""
    text = json.dumps(schema)
    return '"x-pick"' in text or '"x-kind": "color"' in text


class SettingsPanel:
    def __init__(self, bench: Workbench, view: View, commands: Commands) -> None:
        self._bench, self._view = bench, view
        self._species_form = Form(partial(commands.guarded, bench.set_value), commands.pick_asset)
        self._scene_form = Form(bench.set_scene, commands.pick_asset)
        fields = json_schema(SpeciesSettings)["properties"]
        fields = {name: fields[name] for name in fields if name not in (*PASSAGES, "format")}
        self._look = {name: field for name, field in fields.items() if _is_look(field)}
        self._words = {
            name: fields[name] for name in fields if fields[name]["x-kind"] in ("text", "word", "names")
        }
        self._shape = {name: fields[name] for name in fields if name not in self._look | self._words}
        scene = json_schema(SceneSettings)["properties"]
        self._scene = {name: field for name, field in scene.items() if name not in _NOT_FOR_A_STAGE}
        self._fov = {"fov": scene["camera"]["properties"]["fov"]}
        self._draft = bench.draft
        self._settings: SpeciesSettings | None = None
        self._values: dict[str, Any] = {}

    def draw(self) -> None:
        draft = self._bench.draft
        if draft is not self._draft:
            self._draft, self._values = draft, {}
            self._species_form.sliders.forget()
        if draft.reading.settings and draft.reading.settings is not self._settings:
            self._settings, self._values = draft.reading.settings, draft.reading.settings.model_dump()
        self._seed()
        if imgui.begin_tab_bar("settings"):
            tab("Shape", self._shape_tab)
            tab("Look", partial(self._species, self._look))
            tab("Scene", self._scene_tab)
            imgui.end_tab_bar()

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
        self._species(self._shape)
        if imgui.collapsing_header("Words"):
            self._species(self._words)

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
        self._scene_form.settings(self._scene, values)
