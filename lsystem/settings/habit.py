"""The keys of a species that shape its habit without touching a rule."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from . import spelling
from .values import Kind, PositiveRange, Settings, Vector, setting

SHAPES = ("ball", "cone", "cylinder", "box")


def _size(value: Any) -> list[float]:
    found = spelling.numbers(value)
    if len(found) not in (1, 3):
        raise ValueError(f"it needs one number or three, not {len(found)}; write 6 or [x, y, z]")
    if min(found) <= 0:
        raise ValueError(f"a shape {min(found):g} meters across has no size; use more than 0")
    return found * (3 // len(found))


Size = Annotated[tuple[float, float, float], BeforeValidator(_size), Kind("size", exclusiveMinimum=0)]


class Shape(Settings):
    """A volume in the tree's own frame, with the foot at the origin."""

    shape: str = setting("ball", "ball, cone, cylinder, box, or a closed model.", pick="shape")
    size: Size | None = setting(
        None, "Its full extent, one number or three. A model keeps its own if left out.", slider=(0.1, 20)
    )
    center: Vector | None = setting(
        None,
        "The middle of its extent. Left out, it stands on the ground around the trunk.",
        slider=(-15, 15),
    )

    @model_validator(mode="after")
    def _has_a_size(self) -> Self:
        if self.size is None and self.shape.lower() in SHAPES:
            raise ValueError(f"the {self.shape} has no size; add one in meters, such as size: 6")
        return self


class HabitSettings(Settings):
    like: str | None = setting(
        None, "A species to dress a bare grammar as: its bark, leaves, seasons and height.", pick="species"
    )
    height: PositiveRange | None = setting(None, "Scales the plant to this many meters.", slider=(0.5, 40))
    age: float = setting(1, "From 0, a seedling, to 1, full grown.", ge=0, le=1)
    crowding: float = setting(0, "From 0, alone in a field, to 1, deep in a wood.", ge=0, le=1)
    open_toward: float | None = setting(
        None, "The side of a crowded tree that has light, in degrees from +X toward +Y.", slider=(0, 360)
    )
    prune: Shape | None = setting(None, "A shape to cut the plant to. The trunk below it is spared.")
    avoid: list[Shape] = setting([], "Walls and roofs that no branch enters.")
