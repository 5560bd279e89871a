"""Widgets for settings, made from their schema: a new setting needs no code here."""

from collections.abc import Callable
from typing import Any

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from lsystem.reading.writing import Keys
from lsystem.settings.schema import Schema
from lsystem.settings.values import hex_color

from ..entries import bundled_names
from .numbers import Sliders
from .theme import button, disabled, em, scope, tooltip

_NESTED = ("group", "map", "list")
_LABEL_EMS = 7.9


class Form:
    """`change` is given a setting's keys and its new value, or None to take it out.

    `browse` is given a kind of file, and a function to call with the name of the one that the user picks.
    `first_value` is given the keys and the schema of a setting that is being added.
    """

    def __init__(
        self,
        change: Callable[[Keys, Any], None],
        browse: Callable[[str, Callable[[str], None]], None],
        first_value: Callable[[Keys, Schema], Any],
    ) -> None:
        self._change, self._browse, self._first_value = change, browse, first_value
        self.sliders = Sliders()
        self._new_names: dict[Keys, str] = {}
        self._typed: dict[Keys, str] = {}

    def settings(self, fields: dict[str, Schema], values: dict[str, Any], keys: Keys = ()) -> None:
        for name in sorted(fields, key=lambda name: fields[name]["x-kind"] in _NESTED):
            self._setting((*keys, name), fields[name], values[name])

    def _setting(
        self, keys: Keys, schema: Schema, value: Any, remove: Callable[[], None] | None = None
    ) -> None:
        label = f"{keys[-1] + 1}" if isinstance(keys[-1], int) else keys[-1]
        if not remove:
            label = label.replace("_", " ").capitalize()
            if schema.get("x-optional") and value is not None and schema["x-kind"] not in ("text", "choice"):
                remove = self._setter(keys, None)
        with scope(str(keys[-1])):
            if schema["x-kind"] in _NESTED and value is not None:
                if self._heading(label, keys, schema, remove):
                    getattr(self, f"_{schema['x-kind']}")(keys, schema, value)
                    imgui.spacing()
                return
            row_label(label, schema.get("description", ""))
            if remove:
                side = imgui.get_frame_height()
                imgui.same_line(em(_LABEL_EMS) - side - em(0.2))
                if imgui.button(icons.ICON_FA_XMARK, (side, side)):
                    remove()
                tooltip("Remove")
                imgui.same_line(em(_LABEL_EMS))
                imgui.set_next_item_width(-1)
            if (new := self._widget(keys, schema, value)) is not None:
                self._change(keys, new)

    def _heading(self, label: str, keys: Keys, schema: Schema, remove: Callable[[], None] | None) -> bool:
        flags = imgui.TreeNodeFlags_.default_open if schema["x-kind"] != "list" or keys == ("avoid",) else 0
        if len(keys) > 1:
            imgui.push_style_color(imgui.Col_.header, imgui.get_style_color_vec4(imgui.Col_.popup_bg))
        if remove:
            is_open, kept = imgui.collapsing_header(f"{label}###heading", True, flags)
            if not kept:
                remove()
        else:
            is_open = imgui.collapsing_header(label, flags)
        imgui.pop_style_color(int(len(keys) > 1))
        tooltip(schema.get("description", ""))
        return is_open

    def _group(self, keys: Keys, schema: Schema, values: dict[str, Any]) -> None:
        self.settings(schema["properties"], values, keys)

    def _map(self, keys: Keys, schema: Schema, entries: dict[str, Any]) -> None:
        kind = schema["additionalProperties"]
        for name, value in entries.items():
            self._setting((*keys, name), kind, value, self._setter((*keys, name), None))
        imgui.set_next_item_width(em(_LABEL_EMS) - imgui.get_style().item_spacing.x)
        hint = "name" if kind["x-kind"] == "constant" else "symbol"
        flags = imgui.InputTextFlags_.chars_no_blank
        name = self._new_names[keys] = imgui.input_text_with_hint(
            "##new", hint, self._new_names.get(keys, ""), flags
        )[1]
        imgui.same_line()
        with disabled(not name or name in entries):
            if button(_adding(keys)):
                self._add((*keys, self._new_names.pop(keys)), kind)

    def _list(self, keys: Keys, schema: Schema, items: list[Any]) -> None:
        kind = schema["items"]
        for index, item in enumerate(items):
            self._setting((*keys, index), kind, item, self._setter((*keys, index), None))
        if button(_adding(keys)):
            self._add((*keys, len(items)), kind)

    def _add(self, keys: Keys, schema: Schema) -> None:
        self._change(keys, self._first_value(keys, schema))

    def _setter(self, keys: Keys, value: Any) -> Callable[[], None]:
        return lambda: self._change(keys, value)

    def _widget(self, keys: Keys, schema: Schema, value: Any) -> Any:
        """The new value, or None."""
        kind = schema["x-kind"]
        if "x-pick" in schema:
            self.picker(keys, schema, value)
        elif kind == "choice":
            self._choice(keys, schema, value)
        elif kind in ("text", "word", "names") or isinstance(value, str):
            self._text(keys, " ".join(value) if isinstance(value, list) else value or "")
        elif value is None:
            return self._first_value(keys, schema) if button("Set", schema.get("description", "")) else None
        elif kind == "color":
            changed, color = imgui.color_edit3("##value", list(value), imgui.ColorEditFlags_.display_hex)
            return hex_color(color) if changed else None
        elif kind in ("range", "constant"):
            return self.sliders.range(value, schema)
        elif kind in ("vector", "point"):
            return self.sliders.vector(value, schema)
        elif kind == "boolean":
            return str(not value).lower() if imgui.checkbox("##value", value)[0] else None
        else:
            return (self.sliders.integer if kind == "integer" else self.sliders.number)(value, schema)
        return None

    def _text(self, keys: Keys, value: str) -> None:
        """Taken when the typing is over: half an expression or name would be refused."""
        text = imgui.input_text("##value", self._typed.pop(keys, value))[1]
        if imgui.is_item_deactivated_after_edit():
            self._change(keys, text.strip() or None)
        elif imgui.is_item_active():
            self._typed[keys] = text

    def _choice(self, keys: Keys, schema: Schema, value: str | None) -> None:
        if imgui.begin_combo("##value", value or "default"):
            for option in schema["enum"]:
                if imgui.selectable(option or "default", option == value)[0]:
                    self._change(keys, option)
            imgui.end_combo()

    def picker(self, keys: Keys, schema: Schema, value: str | list[str] | None) -> None:
        chosen = value if isinstance(value, list) else [value] if value else []
        unset = "default" if schema.get("x-optional") and schema["x-pick"] != "species" else "none"
        shown = ", ".join(chosen) or unset
        if not imgui.begin_combo("##value", shown, imgui.ComboFlags_.height_large):
            return
        if imgui.is_key_pressed(imgui.Key.escape):
            imgui.close_current_popup()
        if imgui.selectable("Your own file...", False)[0]:
            self._browse(schema["x-pick"], lambda name: self._change(keys, name))
        if schema.get("x-optional") and imgui.selectable(unset, not chosen)[0]:
            self._change(keys, None)
        imgui.separator()
        for name in bundled_names(schema["x-pick"]):
            if imgui.selectable(name, name in chosen)[0]:
                several = isinstance(value, list) and imgui.get_io().key_ctrl
                toggled = [each for each in chosen if each != name] if name in chosen else [*chosen, name]
                self._change(keys, toggled if several and toggled else name)
        imgui.end_combo()


def _adding(keys: Keys) -> str:
    name = str(keys[-1])
    return f"{icons.ICON_FA_PLUS} Add {name[:-1] if name.endswith('s') else 'one'}"


def row_label(label: str, about: str = "") -> None:
    """The next widget fills the rest of the row."""
    imgui.align_text_to_frame_padding()
    imgui.text_unformatted(label)
    tooltip(about)
    imgui.same_line(em(_LABEL_EMS))
    imgui.set_next_item_width(-1)
