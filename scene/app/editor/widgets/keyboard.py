"""Panda3D's key events, put right for Dear ImGui on any system and any keyboard layout."""

import sys
import unicodedata
from collections.abc import Callable
from typing import cast

import panda3d.core as p3d
from direct.showbase.DirectObject import DirectObject
from direct.showbase.ShowBase import ShowBase
from imgui_bundle import imgui

from ...window import window_of

_CHORD_KEYS = {"control", "meta"}
_NOT_TEXT = ("Cc", "Co", "Cs")
"""Unicode's control characters; private use, where macOS puts its function keys; and lone surrogates."""


def local_keys(text: str) -> str:
    """Text that names shortcuts, as this system's keyboard has them."""
    return text.replace("Ctrl+", "Cmd+") if sys.platform == "darwin" else text


class Keyboard(DirectObject):
    """Stands between the window and panda3d-imgui, which hears of a button through `press(name, down)`."""

    def __init__(self, base: ShowBase, press: Callable[[str, bool], None]) -> None:
        self._window, self._press = window_of(base), press
        self._held: set[str] = set()
        self._high_surrogate = ""
        self._was_used = False
        # With this, ImGui takes Command wherever it would take Ctrl.
        imgui.get_io().config_mac_osx_behaviors = sys.platform == "darwin"
        thrower = cast("p3d.NodePath[p3d.ButtonThrower]", base.buttonThrowers[0]).node()
        for set_event, event, method, down in (
            (thrower.set_button_down_event, "editor-down", self._button, True),
            (thrower.set_button_up_event, "editor-up", self._button, False),
            (thrower.set_raw_button_down_event, "editor-raw-down", self._place, True),
            (thrower.set_raw_button_up_event, "editor-raw-up", self._place, False),
        ):
            set_event(event)
            self.accept(event, method, [down])
        thrower.set_keystroke_event("editor-text")
        self.accept("editor-text", self._text)

    def release(self) -> None:
        imgui.get_io().clear_input_keys()
        self._held.clear()

    def take_use(self) -> bool:
        """Whether a key or a button was pressed since the last call."""
        was_used, self._was_used = self._was_used, False
        return was_used

    @property
    def _in_chord(self) -> bool:
        # Windows reports AltGr, which types [ ] { } \ on many layouts, as Control with Alt.
        return bool(self._held & _CHORD_KEYS) and self._held != {"control", "alt"}

    def _button(self, down: bool, key: str) -> None:
        io, self._was_used = imgui.get_io(), True
        if key in (*_CHORD_KEYS, "alt"):
            (self._held.add if down else self._held.discard)(key)
        elif down and len(key) == 1 and io.want_text_input and not self._in_chord:
            return  # It comes as text too. ImGui takes one key a frame, but any amount of text.
        self._press(key, down)
        if down and self._in_chord and key not in self._held:
            # ImGui would miss Ctrl+S if Ctrl were let go in that frame. A tap on an unused key delays it.
            for tap in (True, False):
                io.add_key_event(imgui.Key.f24, tap)

    def _place(self, down: bool, key: str) -> None:
        """A key with no Latin letter on this layout, as on a Russian one, counts as its US letter."""
        if len(key) == 1 and key.isalpha():
            own = self._window.get_keyboard_map().get_mapped_button(key)
            if not (down and own.has_ascii_equivalent()):
                self._button(down, key)

    def _text(self, typed: str) -> None:
        """A dead key may give no character or two, and Windows and macOS give a rare one in two halves."""
        typed, self._high_surrogate, self._was_used = self._high_surrogate + typed, "", True
        if "\ud800" <= typed[-1:] <= "\udbff":
            typed, self._high_surrogate = typed[:-1], typed[-1]
        if not self._in_chord:  # macOS, and a Russian layout anywhere, type a shortcut's letter too
            for character in typed.encode("utf-16", "surrogatepass").decode("utf-16", "ignore"):
                if unicodedata.category(character) not in _NOT_TEXT:
                    imgui.get_io().add_input_character(ord(character))
