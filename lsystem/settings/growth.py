"""The keys of a species that say how it grows: its rules, and how the turtle reads them."""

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


class Tropism(Settings):
    """A pull, such as gravity or light, that bends the turtle after each step."""

    direction: Vector = setting((0, 0, -1), "The vector T.", slider=(-1, 1))
    strength: Range = setting((0, 0), "Radians of bend for a step across a unit T.", slider=(-0.5, 0.5))


class GrowthSettings(Settings):
    axiom: Word = setting(..., "The word that growth starts from.")
    iterations: int = setting(4, "Steps of rewriting.", slider=(0, 12), ge=0)
    rules: Rules = setting([], "The rules, one a line.")
    draw: Rules = setting([], "Rules applied once to the finished word, just before the turtle.")
    constants: dict[str, Constant] = setting({}, "Named numbers, ranges, or expressions of earlier ones.")
    ignore: Word = setting("", "Symbols that context passes over.")
    names: Names = setting([], "Modules of several letters.")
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
    lift: NonNegativeRange = setting(
        (0, 0), "The height at which the turtle starts, as in a pot.", slider=(0, 10)
    )
