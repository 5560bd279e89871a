"""cpfg's view file, which lies beside the grammar and holds the angle."""

import re
from pathlib import PurePath
from typing import NamedTuple

from ... import library
from ...errors import InputError, Place
from ...settings.spelling import number
from ..decoding import numbered_lines, read_text
from ..tree import Line
from .c_macros import Preprocessor
from .translation import Translation


class View(NamedTuple):
    """What it says of the meaning of symbols."""

    has_pixel_widths: bool = False
    draws_past_cut: bool = True


def read_view_file(into: Translation) -> View:
    """Its angle, scale and width go straight `into` the translation."""
    names = (PurePath(into.top.file).stem + ".v", "view.v")
    path = next((into.folder / name for name in names if library.is_file(into.folder / name)), None)
    if not path:
        return View()
    lines = Preprocessor(into, keeps_numbers=False).run(numbered_lines(read_text(path), str(path)))
    view = {
        " ".join(text.lower().partition(":")[0].split()): Line(text.partition(":")[2], at)
        for text, at in lines
    }

    def amount(key: str) -> float:
        try:
            return number(view[key].text.split()[0]) if key in view else 0
        except (ValueError, IndexError):
            raise InputError(view[key].place, f"{key} needs a number; write one such as 30") from None

    for key, (text, place) in view.items():
        if key in ("angle increment", "angle factor") and amount(key):
            into.set("angle", amount(key) if key == "angle increment" else 360 / amount(key), place)
        elastic = re.search(r"\b[ES]: *(?!0*\.?0*(?:\s|$))", text) and key in ("tropism", "torque")
        if elastic or (key in ("initial elasticity", "elasticity increment") and amount(key)):
            into.refuse(
                place, f"{key} bends the branches by a formula of its own", "remove it, and set tropism"
            )
        if key == "initial scale" and amount(key):
            into.set("scale", amount(key), place)
        if key == "line width increment" and amount(key):
            into.skip("width increments", Place(into.top.file, 1))
    is_solid = re.search("cylinder|polygon", view.get("line style", Line("", into.top)).text)
    in_pixels = not is_solid and amount("shade mode") < 2
    if not in_pixels and amount("initial line width") > 0:
        into.set("width", amount("initial line width"), view["initial line width"].place)
    return View(in_pixels, "off" not in view.get("interpretation past %", Line("", into.top)).text)
