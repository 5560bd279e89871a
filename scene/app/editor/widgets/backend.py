"""Dear ImGui in a Panda3D window."""

from contextlib import suppress

import panda3d.core as p3d
import pyperclip
from direct.showbase.ShowBase import ShowBase
from imgui_bundle import imgui
from p3dimgui import ImGuiBackend

from ....panda.programs import program
from ...window import interface_scale
from .keyboard import Keyboard
from .theme import apply_theme

_FIRST_PICTURE = 1_000_000
"""Clear of the numbers that panda3d-imgui gives to font textures."""


class Backend:
    def __init__(self, base: ShowBase) -> None:
        self._imgui = ImGuiBackend(base.win, base.pixel2d)
        # Its own shader is GLSL 1.20, which a core profile refuses.
        self._imgui.root.set_shader(program("interface", "interface"))
        imgui.get_io().set_ini_filename(None)
        self._clipboard = ""
        platform = imgui.get_platform_io()
        platform.platform_set_clipboard_text_fn = self._copy
        platform.platform_get_clipboard_text_fn = self.paste
        apply_theme(interface_scale(base.pipe))
        self.keyboard = Keyboard(
            base, lambda key, down: base.messenger.send("buttonDown" if down else "buttonUp", [key])
        )

    def picture(self, slot: int, texture: p3d.Texture) -> imgui.ImTextureRef:
        """For `imgui.image`. It takes the place of the slot's last texture."""
        self._imgui.textures[_FIRST_PICTURE + slot] = texture
        return imgui.ImTextureRef(_FIRST_PICTURE + slot)

    def hide(self) -> None:
        self._imgui.hide()

    def show(self) -> None:
        imgui.get_io().clear_events_queue()  # What was pressed meanwhile was meant for another scene.
        self.keyboard.release()
        self._imgui.show()

    def _copy(self, context: object, text: str) -> None:
        self._clipboard = text
        with suppress(pyperclip.PyperclipException, OSError):
            pyperclip.copy(text)

    def paste(self, context: object = None) -> str:
        """Without a system clipboard, what was last copied in this window."""
        with suppress(pyperclip.PyperclipException, OSError, UnicodeError):
            self._clipboard = pyperclip.paste()
        return self._clipboard
