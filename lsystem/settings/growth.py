"""The keys of a species that say how it grows: its rules, and how the turtle reads them."""

from typing import Literal

from .values import (
    Constant,
    Names,
    NonNegativeRange,
    PositiveRange,
    Range,
    Rules,
    Settings,
    Vector,
    Word,
    setting,
)

Command = Literal[
    "nothing", "draw", "move", "left", "right", "down", "up", "roll_left", "roll_right", "around", "level",
    "width", "stretch", "color", "open_polygon", "corner", "close_polygon", "cut",
    "radius", "scale_width", "scale_angle", "set_scale", "multiply_scale", "divide_scale", "mirror",
    "second_draw", "second_move", "second_left", "second_right",
]  # fmt: skip


class Tropism(Settings):
    """A pull, such as gravity or light, that bends the turtle after each step."""

    direction: Vector = setting((0, 0, -1), "The vector T.", slider=(-1, 1))
    strength: Range = setting((0, 0), "Radians of bend for a step across a unit T.", slider=(-0.5, 0.5))


class Shade(Settings):
    """How leaves and buds darken the light that ?E measures: each shades a pyramid of voxels below it."""

    voxel: float | None = setting(
        None, "The side of a voxel. Left out, it is the tree's length.", slider=(0.1, 3), ge=1e-6
    )
    strength: float = setting(0.5, "The share of the light that one takes from its own voxel.", ge=0, le=1)
    falloff: float = setting(6.5, "Divides that share for each voxel further down.", slider=(1, 10), ge=1)
    depth: int = setting(6, "How many voxels down the shade reaches.", ge=0, le=32)


class GrowthSettings(Settings):
    axiom: Word = setting(..., "The word that growth starts from.")
    iterations: int = setting(4, "Steps of rewriting.", slider=(0, 12), ge=0)
    rules: Rules = setting([], "The rules, one a line.")
    draw: Rules = setting([], "Rules applied to the finished word, just before the turtle.")
    draw_depth: int = setting(1, "Above 1, draw rules apply again to what they make.", slider=(1, 8), ge=1)
    decomposition: Rules = setting([], "Rules applied after each iteration; what they make stays.")
    decomposition_depth: int = setting(1, "As draw_depth, for the decomposition.", slider=(1, 8), ge=1)
    priority: Literal["context", "first"] = setting(
        "context", "Which matching rule wins: one with context before one without, or just the first."
    )
    constants: dict[str, Constant] = setting({}, "Named numbers, ranges, or expressions of earlier ones.")
    ignore: Word = setting("", "Symbols that context passes over.")
    consider: Word = setting("", "If given, context passes over all other symbols.")
    names: Names = setting([], "Modules of several letters.")
    turtle: dict[str, Command] = setting({}, "Symbols that mean another command to the turtle.")
    corners: Word = setting("", "If given, just these symbols add a corner to a polygon.")
    angle: Range = setting((25, 25), "The turn of + - & ^ \\ / with no parameter.", slider=(0, 180))
    length: PositiveRange = setting((1, 1), "The length of a step with no parameter.", slider=(0.05, 5))
    width: PositiveRange = setting((0.1, 0.1), "The diameter that the turtle starts with.", slider=(0.01, 2))
    length_coefficient: PositiveRange = setting((1, 1), "Multiplies the step at each [.", slider=(0.1, 1.5))
    width_coefficient: PositiveRange = setting((1, 1), "Multiplies the width at each [.", slider=(0.1, 1.5))
    scale: PositiveRange = setting((1, 1), "Multiplies the whole plant.", slider=(0.01, 3))
    pipe: float = setting(
        0,
        "Above 0, width follows what a branch carries: its share of all the wood's length, to the power "
        "1/pipe. 2 keeps the cross-section at forks; more gives stouter twigs.",
        ge=0,
        le=6,
    )
    tropism: Tropism = setting(Tropism(), "A pull that bends every branch.")
    shade: Shade = setting(Shade(), "How the plant shades itself, for rules that read ?E.")
    lift: NonNegativeRange = setting(
        (0, 0), "The height at which the turtle starts, as in a pot.", slider=(0, 10)
    )
