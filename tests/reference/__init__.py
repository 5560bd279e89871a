"""The rule language in plain loops: the specification that the array engine is tested and timed against.

It shares the engine's parser and nothing else.
"""

from .growth import derive, drawn, grow
from .rewriter import Module, spell
from .traits import Traits, draw_traits
from .turtle import Drawing, walk

__all__ = ["Drawing", "Module", "Traits", "derive", "draw_traits", "drawn", "grow", "spell", "walk"]
