"""The keys of a forest file, and those of them that set the scene for a single tree too."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, field_validator, model_validator

from . import spelling
from .values import (
    DEFAULT_SEASON,
    Format,
    GroundPoint,
    Hour,
    Kind,
    Range,
    Season,
    Settings,
    UnitRange,
    Vector,
    Weight,
    setting,
)


def _tree_count(value: Any) -> int | str:
    if isinstance(value, str) and value.strip().lower() == "endless":
        return "endless"
    try:
        count = spelling.whole_number(value)
    except ValueError as error:
        raise ValueError(f"{error}, or endless") from None
    if count < 0:
        raise ValueError(f"{count} is out of range; use 0 or more")
    return count


def _paths(value: Any) -> int | list[list[list[float]]]:
    if not isinstance(value, list | tuple):
        count = spelling.whole_number(value)
        if not 0 <= count <= 12:
            raise ValueError(f"{count} is out of range; use 0 to 12, or lists of points")
        return count
    advice = "a path is two or more points; write [[x, y], [x, y]], or a list of such paths"
    if not all(isinstance(item, list | tuple) and item for item in value):
        raise ValueError(advice)
    one_path = bool(value) and not isinstance(value[0][0], list | tuple)
    paths = [[spelling.numbers(point) for point in path] for path in ([value] if one_path else value)]
    if any(len(path) < 2 or any(len(point) != 2 for point in path) for path in paths):
        raise ValueError(advice)
    return paths


TreeCount = Annotated[int | Literal["endless"], BeforeValidator(_tree_count), Kind("count")]
Paths = Annotated[int | list[list[tuple[float, float]]], BeforeValidator(_paths), Kind("paths")]


class Wind(Settings):
    """The wind."""

    direction: float = setting(30, "Where it blows to, in degrees from +X toward +Y.", slider=(0, 360))
    strength: float = setting(0.35, "0 is calm, 1 a gale.", ge=0, le=2)
    gusts: float = setting(0.5, "0 is steady, 1 comes and goes.", ge=0, le=1)


class Terrain(Settings):
    """The ground: rolling noise, a heightmap or a model."""

    height: float = setting(7, "Meters from the lowest ground to the highest.", ge=0, le=5000)
    size: float = setting(120, "Meters across a hill, or across the heightmap.", ge=1, le=100_000)
    heightmap: str | None = setting(
        None, "A grey image, a GeoTIFF or a raw file, +Y up, laid around the center."
    )
    encoding: Literal["auto", "grey", "meters", "terrain-rgb", "terrarium"] = setting(
        "auto", "What the heightmap's numbers mean; found from the file if left out."
    )
    model: str | None = setting(None, "A model to stand on, which is drawn in place of ours.", pick="model")
    basin: float = setting(0, "The radius of a hollow at the center, as for a lake.", ge=0, le=100_000)
    horizon: float = setting(280, "The height of the far hills, which are only scenery.", ge=0, le=3000)
    ground: str = setting("ground-grass", "The texture of open ground.", pick="texture")
    litter: str = setting("ground-litter", "The texture under trees.", pick="texture")

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        if self.heightmap and self.model:
            raise ValueError("it has both a heightmap and a model; keep one of them")
        return self


class Cover(Settings):
    """Small plants near the camera, each from 0 (none) to 1 (thick)."""

    grass: float = setting(1, "Grass, mostly in the open.", ge=0, le=1)
    ferns: float = setting(0.4, "Ferns, mostly under trees.", ge=0, le=1)
    flowers: float = setting(0.4, "Small flowers, in patches.", ge=0, le=1)


class View(Settings):
    """Where the camera starts. Heights are above the ground."""

    position: Vector | None = setting(None, "The eye; left out, a good view is found.")
    look_at: Vector | None = setting(None, "The point in the middle of the picture.")
    feature: str | None = setting(None, "A species that the view which is found should show.")
    fov: float = setting(48, "The vertical field of view in degrees.", ge=5, le=120)


class SceneSettings(Settings):
    """Light, weather and ground."""

    time: Hour = setting(15.5, "The hour of the day; the sun is up from 6 to 18.", ge=0, le=24)
    season: Season = setting(
        DEFAULT_SEASON,
        "0 in bud, 0.3 in leaf and flower, 0.75 autumn, 1 bare; or a season's name.",
        ge=0,
        le=1,
    )
    growth: float = setting(1, "How far the trees have grown, from 0 to 1.", ge=0, le=1)
    haze: float = setting(0.3, "0 is clear air, 1 is mist.", ge=0, le=1)
    clouds: float = setting(0.45, "How much of the sky they cover.", ge=0, le=1)
    quality: Literal["auto", "low", "medium", "high"] = setting(
        "auto", "auto is low in a window on a software renderer, and high elsewhere."
    )
    wind: Wind = setting(Wind(), "The wind.")
    terrain: Terrain = setting(Terrain(), "The ground.")
    cover: Cover = setting(Cover(), "Small plants near the camera.")
    camera: View = setting(View(), "Where the camera starts.")


class Presence(Settings):
    """How much of a species there is, and where."""

    weight: Weight = setting(1, "Its share of the trees; in the understory, plants to 100 square meters.")
    altitude: Range | None = setting(None, "The heights of the ground at which it grows.")
    slope: Range | None = setting(None, "The slopes that it grows on, in degrees.")
    mask: str | None = setting(None, "An image like the forest's mask, for this species alone.")


class Placement(Settings):
    """A tree placed by hand."""

    species: str = setting(..., "A bundled name, or the path of a species file or a baked tree.")
    position: GroundPoint = setting(..., "Where it stands.")
    seed: int | None = setting(None, "Which tree; left out, one is drawn from the forest's seed.")
    heading: float = setting(0, "Its turn in degrees, counter-clockwise from above.")
    scale: float = setting(1, "Multiplies its size.", gt=0, le=1000)
    set: list[str] = setting([], "Changes to its species, each as for --set.")


class Water(Settings):
    """Lakes."""

    level: float = setting(..., "Ground below this height is under water.")


class ForestSettings(SceneSettings):
    """A Lindenwood forest: which trees stand where, and the scene around them."""

    format: Format = 1
    name: str | None = setting(None, "What to call it; the file's name if left out.")
    seed: int = setting(0, "The same seed gives the same forest.")
    trees: TreeCount = setting(100, "How many trees, or endless for a forest with no edge.")
    center: GroundPoint = setting((0, 0), "The point that they stand around.")
    radius: float | None = setting(
        None, "How far from it they may stand. Left out, each tree gets `area`.", gt=0, le=100_000
    )
    area: float = setting(60, "Square meters for each tree, when there is no radius.", gt=0, le=10_000)
    spacing: float = setting(3, "The least distance between trunks.", ge=0, le=100_000)
    clearing: float = setting(0, "The radius of open ground at the center.", ge=0, le=100_000)
    species: dict[str, Presence] = setting(
        ..., "Bundled names, or paths of species files or baked trees, each with its weight.", min_length=1
    )
    unique: int = setting(300, "Up to this many trees, each is grown on its own.", ge=0, le=2000)
    variants: int = setting(8, "In a larger forest, the trees grown of each species.", ge=1, le=64)

    mask: str | None = setting(None, "An image, +Y up: white is wooded, black is bare, and grey thins.")
    place: list[Placement] = setting([], "Trees placed by hand, beyond `trees`.")
    competition: float = setting(0, "How much each tree is shaped by its neighbors.", ge=0, le=1)
    stands: float = setting(0, "From an even mix to groves of one kind.", ge=0, le=1)
    ages: UnitRange | None = setting(None, "The range of ages, from 0 for a seedling to 1 for a veteran.")
    understory: dict[str, Presence] = setting({}, "Species of shrubs and saplings, each with its weight.")
    deadwood: float = setting(0, "How many logs, stumps and standing dead trees.", ge=0, le=1)
    rocks: float = setting(0, "How many boulders and stones.", ge=0, le=1)
    paths: Paths = setting(0, "How many paths wander through, or a list of points for each.")
    water: Water | None = setting(None, "Lakes.")

    @property
    def is_endless(self) -> bool:
        return self.trees == "endless"

    @field_validator("species")
    @classmethod
    def _has_some_weight(cls, species: dict[str, Presence]) -> dict[str, Presence]:
        if not any(presence.weight for presence in species.values()):
            raise ValueError("every weight is 0; give one of them more")
        return species
