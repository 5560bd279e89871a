"""What the turtle does for each symbol."""

from enum import IntEnum, auto
from typing import NamedTuple

from ..settings.species import SpeciesSettings
from .rules import Kind


class Action(IntEnum):
    NOTHING = 0
    DRAW = auto()
    MOVE = auto()
    TURN = auto()
    LEVEL = auto()
    SAVE = auto()
    RESTORE = auto()
    WIDTH = auto()
    STRETCH = auto()
    COLOR = auto()
    OPEN_POLYGON = auto()
    VERTEX = auto()
    CLOSE_POLYGON = auto()
    CUT = auto()
    ORGAN = auto()
    RADIUS = auto()
    SCALE_WIDTH = auto()
    SCALE_ANGLE = auto()
    SET_SCALE = auto()
    MULTIPLY_SCALE = auto()
    DIVIDE_SCALE = auto()
    MIRROR = auto()
    SECOND_TURN = auto()


class Meaning(NamedTuple):
    action: Action
    about: str
    axis: tuple[int, int, int] = (0, 0, 0)
    """Of a turn, in the turtle's frame: it heads along +Z with its left at -X and its up at -Y."""
    second: bool = False
    """Whether a step follows the second heading."""


COMMANDS = {
    "nothing": Meaning(Action.NOTHING, "draw nothing"),
    "draw": Meaning(Action.DRAW, "draw a step; F(l) is l long"),
    "move": Meaning(Action.MOVE, "move without drawing"),
    "left": Meaning(Action.TURN, "turn left; +(a) by a degrees", (0, -1, 0)),
    "right": Meaning(Action.TURN, "turn right", (0, 1, 0)),
    "down": Meaning(Action.TURN, "pitch down", (-1, 0, 0)),
    "up": Meaning(Action.TURN, "pitch up", (1, 0, 0)),
    "roll_left": Meaning(Action.TURN, "roll left", (0, 0, -1)),
    "roll_right": Meaning(Action.TURN, "roll right", (0, 0, 1)),
    "around": Meaning(Action.TURN, "turn around", (0, -1, 0)),
    "level": Meaning(Action.LEVEL, "roll until level"),
    "width": Meaning(Action.WIDTH, "narrow the width; !(w) sets it"),
    "stretch": Meaning(Action.STRETCH, 'multiply the step; "(k) by k'),
    "color": Meaning(Action.COLOR, "take the next color; '(n) takes color n"),
    "open_polygon": Meaning(Action.OPEN_POLYGON, "start a filled polygon"),
    "corner": Meaning(Action.VERTEX, "mark a corner of the polygon"),
    "close_polygon": Meaning(Action.CLOSE_POLYGON, "fill the polygon"),
    "cut": Meaning(Action.CUT, "cut off the rest of the branch"),
    # These have no symbol until a species gives them one under `turtle`.
    "radius": Meaning(Action.RADIUS, "set half the width"),
    "scale_width": Meaning(Action.SCALE_WIDTH, "multiply the width"),
    "scale_angle": Meaning(Action.SCALE_ANGLE, "multiply the angle of turns that have no parameter"),
    "set_scale": Meaning(Action.SET_SCALE, "set the scale of all steps and widths"),
    "multiply_scale": Meaning(Action.MULTIPLY_SCALE, "multiply that scale"),
    "divide_scale": Meaning(Action.DIVIDE_SCALE, "divide that scale"),
    "mirror": Meaning(Action.MIRROR, "swap left and right"),
    "second_draw": Meaning(Action.DRAW, "draw along the second heading", second=True),
    "second_move": Meaning(Action.MOVE, "move along the second heading", second=True),
    "second_left": Meaning(Action.SECOND_TURN, "turn the second heading left", (0, -1, 0)),
    "second_right": Meaning(Action.SECOND_TURN, "turn the second heading right", (0, 1, 0)),
}
SYMBOLS = {
    "F": COMMANDS["draw"],
    "G": Meaning(Action.DRAW, "draw a step, like F"),
    "f": COMMANDS["move"],
    "+": COMMANDS["left"],
    "-": COMMANDS["right"],
    "&": COMMANDS["down"],
    "^": COMMANDS["up"],
    "\\": COMMANDS["roll_left"],
    "/": COMMANDS["roll_right"],
    "|": COMMANDS["around"],
    "$": COMMANDS["level"],
    "[": Meaning(Action.SAVE, "start a branch: save the turtle"),
    "]": Meaning(Action.RESTORE, "end the branch: restore the turtle"),
    "!": COMMANDS["width"],
    '"': COMMANDS["stretch"],
    "'": COMMANDS["color"],
    "{": COMMANDS["open_polygon"],
    ".": COMMANDS["corner"],
    "}": COMMANDS["close_polygon"],
    "%": COMMANDS["cut"],
}
POSITION, HEADING, LEFT, UP, LIGHT, BRANCH = QUERIES = (
    Kind("?P", 3), Kind("?H", 3), Kind("?L", 3), Kind("?U", 3), Kind("?E", 1), Kind("?B", 2),
)  # fmt: skip
"""The modules whose parameters the turtle fills in after every step."""


def meaning(symbol: str, settings: SpeciesSettings) -> Meaning:
    """What a symbol means in one species."""
    if symbol in settings.organs:
        return Meaning(Action.ORGAN, "place an organ")
    if symbol in settings.steps:
        return COMMANDS["draw"]
    if symbol in settings.turtle:
        return COMMANDS[settings.turtle[symbol]]
    return SYMBOLS.get(symbol, COMMANDS["nothing"])
