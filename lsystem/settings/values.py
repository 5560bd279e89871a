"""The kinds of value that settings hold."""

import re
from collections.abc import Sequence
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
    field_validator,
)

from . import spelling

FORMAT = 1
DEFAULT_SEASON = 0.3
SEASONS = {"spring": 0.18, "summer": 0.55, "autumn": 0.75, "winter": 1.0}
MAIN_KEYS = {
    "Wind": "strength",
    "Tropism": "strength",
    "Bark": "texture",
    "Prop": "model",
    "Presence": "weight",
    "Water": "level",
}
"""For a group of settings, the key that a lone value stands for: `wind: 0.5` is `wind: {strength: 0.5}`."""


class Kind:
    """Marks a type with its `x-kind` in the JSON Schema, and with limits on its numbers."""

    def __init__(self, name: str, **limits: float) -> None:
        self.hints = {"x-kind": name, **({"x-limits": limits} if limits else {})}

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        return {**handler(schema), **self.hints}


def _within(low: float, high: float, advice: str) -> AfterValidator:
    def check(ends: tuple[float, float]) -> tuple[float, float]:
        for end in ends:
            if not low <= end <= high:
                raise ValueError(f"{end:g} is out of range; {advice}")
        return ends

    return AfterValidator(check)


def _vector(value: Any) -> list[float]:
    found = spelling.numbers(value)
    if len(found) != 3:
        raise ValueError(f"it needs three numbers, not {len(found)}; write [x, y, z]")
    return found


def _ground_point(value: Any) -> list[float]:
    found = spelling.numbers(value)
    if len(found) < 2 or found[2:] not in ([], [0]):
        raise ValueError("it needs two numbers, as the terrain sets the height; write [x, y]")
    return found[:2]


def _season(value: Any) -> Any:
    if not isinstance(value, str) or spelling.is_number(value):
        return spelling.number(value)
    name = "autumn" if value.lower() == "fall" else value.lower()
    if name not in SEASONS:
        raise ValueError(f"{spelling.shown(value)} is no season; use 0 to 1, or one of: {', '.join(SEASONS)}")
    return SEASONS[name]


def _hour(value: Any) -> float:
    if isinstance(value, str) and (clock := re.fullmatch(r"([0-9]{1,2}):([0-5][0-9])", value)):
        return int(clock[1]) + int(clock[2]) / 60
    return spelling.number(value)


def _weight(value: Any) -> float:
    is_percent = isinstance(value, str) and value.endswith("%")
    return spelling.number(value[:-1]) / 100 if is_percent else spelling.number(value)


def _format(value: Any) -> int:
    version = spelling.whole_number(value)
    if version > FORMAT:
        raise ValueError(f"this file is of format {version}, newer than {FORMAT}; upgrade Lindenwood")
    return version


def _constant(value: Any) -> Any:
    if isinstance(value, str) and value.strip() and not spelling.is_number(value):
        return value
    return spelling.number_range(value)


_Pair = Annotated[tuple[float, float], BeforeValidator(spelling.number_range)]
Range = Annotated[_Pair, Kind("range")]
"""(min, max), drawn by chance; a plain number in a file is a range with equal ends."""
PositiveRange = Annotated[
    _Pair, _within(1e-12, spelling.LARGEST, "use more than 0"), Kind("range", exclusiveMinimum=0)
]
NonNegativeRange = Annotated[_Pair, _within(0, spelling.LARGEST, "use 0 or more"), Kind("range", minimum=0)]
UnitRange = Annotated[_Pair, _within(0, 1, "use 0 to 1"), Kind("range", minimum=0, maximum=1)]
Color = Annotated[tuple[float, float, float], BeforeValidator(spelling.color), Kind("color")]
"""sRGB, each from 0 to 1."""
Vector = Annotated[tuple[float, float, float], BeforeValidator(_vector), Kind("vector")]
GroundPoint = Annotated[tuple[float, float], BeforeValidator(_ground_point), Kind("point")]
Season = Annotated[float, BeforeValidator(_season), Kind("season")]
Hour = Annotated[float, BeforeValidator(_hour), Kind("hour")]
Weight = Annotated[float, Field(ge=0), BeforeValidator(_weight)]
Constant = Annotated[tuple[float, float] | str, BeforeValidator(_constant), Kind("constant")]
Names = Annotated[
    list[str], BeforeValidator(lambda value: [value] if isinstance(value, str) else value), Kind("names")
]
Word = Annotated[str, Kind("word")]
Rules = Annotated[list[str], Kind("rules")]
Format = Annotated[Literal[1], BeforeValidator(_format), Field(description="The version of the file format.")]


def hex_color(color: Sequence[float]) -> str:
    return "#" + "".join(f"{round(min(max(channel, 0), 1) * 255):02x}" for channel in color[:3])


def plain_type(annotation: Any) -> Any:
    """A type without its annotations and its `| None`."""
    options = [option for option in get_args(annotation) if option is not NoneType]
    origin = get_origin(annotation)
    if origin is Annotated or (origin in (Union, UnionType) and len(options) == 1):
        return plain_type(options[0])
    return annotation


class Settings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @field_validator("*", mode="before")
    @classmethod
    def _read_plain_value(cls, value: Any, info: ValidationInfo) -> Any:
        field = cls.model_fields[str(info.field_name)]
        kind = plain_type(field.annotation)
        if value is None or any(isinstance(mark, Kind | BeforeValidator) for mark in field.metadata):
            return value
        if isinstance(value, str) and field.default is None and kind is not str and value.lower() == "none":
            return None
        if kind is float:
            return spelling.number(value)
        if kind is int:
            return spelling.whole_number(value)
        return value.lower() if get_origin(kind) is Literal and isinstance(value, str) else value


def setting(
    default: Any, about: str, *, slider: Range | None = None, pick: str | None = None, **rules: Any
) -> Any:
    """A field. `slider` is its usual span and `pick` the kind of file it names: the editor reads both."""
    hints: dict[str, Any] = {"x-slider": slider and list(slider), "x-pick": pick}
    return Field(default, description=about, json_schema_extra={k: v for k, v in hints.items() if v}, **rules)
