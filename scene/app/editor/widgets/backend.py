"""Dear ImGui in a Panda3D window."""

from contextlib import suppress

import panda3d.core as p3d
import pyperclip
from direct.showbase.DirectObject import DirectObject
from direct.showbase.ShowBase import ShowBase
from imgui_bundle import imgui
from p3dimgui import ImGuiBackend

from ....panda.programs import program
from ...window import interface_scale
from .theme import apply_theme

_FIRST_PICTURE = 1_000_000
"""Clear of the numbers that panda3d-imgui gives to font textures."""


_CHORD_KEYS = {"control", "meta"}


class Backend(DirectObject):
    def __init__(self, base: ShowBase) -> None:
        self._imgui = ImGuiBackend(base.win, base.pixel2d)
        # Its own shader is GLSL 1.20, which a core profile refuses.
        self._imgui.root.set_shader(program("interface", "interface"))
        imgui.get_io().set_ini_filename(None)
        self._clipboard = ""
        platform = imgui.get_platform_io()
        platform.platform_set_clipboard_text_fn = self._copy
        platform.platform_get_clipboard_text_fn = self._paste
        apply_theme(interface_scale(base.pipe))
        self._held: set[str] = set()
        self.accept("buttonDown", self._keep_chord)
        self.accept("buttonUp", self._held.discard)

    def picture(self, slot: int, texture: p3d.Texture) -> imgui.ImTextureRef:
        """For `imgui.image`. It takes the place of the slot's last texture."""
        self._imgui.textures[_FIRST_PICTURE + slot] = texture
        return imgui.ImTextureRef(_FIRST_PICTURE + slot)

    def hide(self) -> None:
        self._imgui.hide()

    def show(self) -> None:
        imgui.get_io().clear_events_queue()  # What was pressed meanwhile was meant for another scene.
        self.release_keys()
        self._imgui.show()

    def release_keys(self) -> None:
        imgui.get_io().clear_input_keys()
        self._held.clear()

    def _keep_chord(self, key: str) -> None:
        """ImGui misses Ctrl+S if Ctrl is let go in the frame in which S goes down.

        It takes one change of a key in each frame, so a tap on an unused key holds back what follows.
        """
        if key in _CHORD_KEYS:
            self._held.add(key)
        elif self._held:
            for down in (True, False):
                imgui.get_io().add_key_event(imgui.Key.f24, down)

    def _copy(self, context: object, text: str) -> None:
        self._clipboard = text
        with suppress(pyperclip.PyperclipException, OSError):
            pyperclip.copy(text)

    def _paste(self, context: object) -> str:
        """Without a system clipboard, what was last copied in this window."""
        with suppress(pyperclip.PyperclipException, OSError, UnicodeError):
            self._clipboard = pyperclip.paste()
        return self._clipboard
