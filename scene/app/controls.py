"""Keys and mouse for a body."""

import panda3d.core as p3d
from direct.showbase.DirectObject import DirectObject
from direct.showbase.ShowBase import ShowBase

from .body import Body, Intent
from .window import window_of

# By their place on the keyboard, so that they are the same keys on AZERTY.
_MOVES = {
    "w": ("forward", 1),
    "s": ("forward", -1),
    "d": ("right", 1),
    "a": ("right", -1),
    "e": ("up", 1),
    "q": ("up", -1),
    "arrow_up": ("forward", 1),
    "arrow_down": ("forward", -1),
    "arrow_right": ("right", 1),
    "arrow_left": ("right", -1),
}
_HURRY_KEYS = {"lshift", "rshift"}
_NAMES = {"escape": "Esc"}
_DEGREES_PER_PIXEL = 0.18


class Controls(DirectObject):
    """Dragging looks around: warping the pointer does not work on every desktop."""

    def __init__(self, base: ShowBase, body: Body) -> None:
        self._window, self._body = window_of(base), body
        self._held: set[str] = set()
        self._tapped: set[str] = set()
        self._dragged_from: tuple[float, float] | None = None
        for key in (*_MOVES, *_HURRY_KEYS, "space"):
            self.accept(f"raw-{key}", self._press, [key])
            self.accept(f"raw-{key}-up", self._held.discard, [key])
        for button in ("mouse1", "mouse3"):
            self.accept(button, self._start_drag)
            self.accept(f"{button}-up", self._end_drag)
        self.accept("wheel_up", body.change_speed, [1])
        self.accept("wheel_down", body.change_speed, [-1])
        self.accept("window-event", self._let_go_without_focus)

    def label(self, keys: str) -> str:
        """What is printed on these keys of the user's keyboard, or on a US one if our font lacks it."""
        layout, labels = self._window.get_keyboard_map(), []
        for key in keys.split():
            own = layout.get_mapped_button_label(key) or layout.get_mapped_button(key).name
            labels.append(
                own.upper() if len(key) == len(own) == 1 and own.isascii() else _NAMES.get(key, key)
            )
        return " ".join(label.upper() if len(label) == 1 else label for label in labels)

    def drive(self, seconds: float) -> None:
        self._look()
        keys, self._tapped = self._held | self._tapped, set()  # a tap within one frame still counts
        intent = Intent(hurry=bool(keys & _HURRY_KEYS), jump="space" in keys)
        for key in keys & _MOVES.keys():
            axis, sign = _MOVES[key]
            setattr(intent, axis, getattr(intent, axis) + sign)
        self._body.advance(intent, seconds)

    def _press(self, key: str) -> None:
        self._held.add(key)
        self._tapped.add(key)

    def _pointer(self) -> tuple[float, float]:
        pointer = self._window.get_pointer(0)
        return pointer.x, pointer.y

    def _start_drag(self) -> None:
        self._dragged_from = self._pointer()

    def _end_drag(self) -> None:
        self._look()
        self._dragged_from = None

    def _look(self) -> None:
        if self._dragged_from:
            (old_x, old_y), (x, y) = self._dragged_from, self._pointer()
            self._body.turn((old_x - x) * _DEGREES_PER_PIXEL, (old_y - y) * _DEGREES_PER_PIXEL)
            self._dragged_from = x, y

    def _let_go_without_focus(self, window: p3d.GraphicsWindow) -> None:
        if not window.get_properties().foreground:
            self._held.clear()
            self._dragged_from = None
