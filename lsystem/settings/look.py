"""The keys of a species that say how its skeleton looks: bark, organs and props."""

from typing import Literal, Self

from pydantic import model_validator

from .values import (
    Color,
    Names,
    PositiveRange,
    Range,
    Settings,
    UnitRange,
    Vector,
    setting,
)


class Bark(Settings):
    """How drawn steps look."""

    texture: str | None = setting(
        None,
        "A tiling image, or none. Left out, it is bark-oak, or bark-plain when a color is set.",
        pick="texture",
    )
    color: Color | None = setting(None, "Multiplies the texture.")
    size: float = setting(0.8, "Meters of trunk that one tile of the texture covers.", slider=(0.1, 3), gt=0)
    sides: int = setting(10, "Sides of thick wood; twigs get fewer, and roots more.", ge=3, le=32)
    tip: float = setting(0.35, "Share of its width that a branch keeps at its very end.", gt=0, le=1)
    flare: float = setting(0, "How much wider the foot is. A stout trunk spreads into roots.", ge=0, le=3)


class Tint(Settings):
    """A color drawn anew for each organ."""

    hue: Range = setting((0, 1), "Around the color wheel: 0 red, 0.33 green, 0.67 blue.", slider=(0, 1))
    saturation: UnitRange = setting((1, 1), "0 is grey, 1 is pure.", slider=(0, 1))
    value: UnitRange = setting((1, 1), "0 is black, 1 is bright.", slider=(0, 1))


class Organ(Settings):
    """A leaf, flower or fruit that a symbol places. It has a sprite or a model."""

    sprite: Names = setting(
        [], "A cut-out image, stem at the bottom; a list gives each tree one.", pick="texture"
    )
    opacity: Names = setting(
        [], "For each sprite, a grey image that cuts it out; white shows.", pick="texture"
    )
    sheet: int | None = setting(
        None,
        "Sprites along each side of an image that holds several; each organ shows one of them. "
        "Left out, it is 1, or 2 for a name that ends in -2x2, and so on.",
        ge=1,
        le=8,
    )
    model: Names = setting([], "A model that points up; a list gives each tree one.", pick="model")
    size: PositiveRange = setting(
        (1, 1), "The sprite's length or the model's scale, drawn for each tree.", slider=(0.05, 10)
    )
    vary: float = setting(0, "How much single organs differ in size, as a share.", ge=0, le=1)
    facing: Literal["camera", "turtle", "cross", "upright"] | None = setting(
        None,
        "camera turns a sprite to the viewer, turtle leaves it as placed, cross makes three crossed cards, "
        "upright stands it up with a random spin. Sprites default to camera, models to turtle.",
    )
    count: int = setting(1, "Organs that one symbol places.", slider=(1, 8), ge=1, le=64)
    scatter: float = setting(
        0, "The most that each is tilted and rolled by chance, in degrees.", ge=0, le=180
    )
    trail: float = setting(
        0, "How far back along the last step they are strewn, as a share of it.", ge=0, le=1
    )
    bend: float = setting(
        0, "Arches a sprite toward the turtle's down, in degrees, like a frond.", ge=-180, le=180
    )
    color: Color | None = setting(None, "Multiplies a sprite, or the white and grey parts of a model.")
    tint: Tint | None = setting(None, "Like color, but drawn for each organ.")
    season: Literal["deciduous", "evergreen", "flower"] | None = setting(
        None, "How it follows the year. Sprites default to deciduous, models to flower."
    )
    autumn: Color = setting((0.85, 0.52, 0.12), "The color that a deciduous organ turns.")

    @model_validator(mode="after")
    def _has_one_look(self) -> Self:
        if self.sprite and self.model:
            raise ValueError("it has both a sprite and a model; keep one of them")
        if not self.sprite and not self.model:
            raise ValueError("it has neither a sprite nor a model; add one, such as sprite: leaf-oak")
        return self


class Step(Settings):
    """A symbol that draws a step as F does, with a look of its own."""

    model: str | None = setting(
        None, "A model to stretch along each step, in place of the tube.", pick="model"
    )
    color: Color | None = setting(None, "Replaces the bark's color.")


class Prop(Settings):
    """A model at the plant's foot, such as a pot. It neither grows nor sways."""

    model: str = setting(..., "The model.", pick="model")
    texture: str | None = setting(None, "An image for it.", pick="texture")
    color: Color | None = setting(None, "Multiplies its white and grey parts.")
    size: float = setting(1, "Its scale.", slider=(0.05, 10), gt=0)
    position: Vector = setting((0, 0, 0), "Where its origin stands.", slider=(-5, 5))


class Backdrop(Settings):
    """A gradient that replaces sky and ground when the plant is shown alone."""

    top: Color = setting((0.2, 0.25, 0.3), "The color at the top of the picture.")
    bottom: Color = setting((0.05, 0.06, 0.08), "The color at the bottom.")


class LookSettings(Settings):
    bark: Bark = setting(Bark(), "How steps look.")
    colors: list[Color] = setting(
        [(0.24, 0.48, 0.14), (0.36, 0.6, 0.18), (0.55, 0.7, 0.22), (0.95, 0.93, 0.85)],
        "The colors that ' steps through; polygons start with the first.",
        min_length=1,
    )
    steps: dict[str, Step] = setting({}, "More symbols that draw a step.")
    organs: dict[str, Organ] = setting({}, "Symbols that place a sprite or a model.")
    props: list[Prop] = setting([], "Models at the foot.")
    stiffness: float = setting(0, "From 0, which sways in wind, to 1 for logs and rocks.", ge=0, le=1)
    backdrop: Backdrop | None = setting(None, "A gradient behind the plant when it is shown alone.")
