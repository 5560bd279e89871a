"""A species' textures and models, loaded."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..errors import Origin, Place
from ..library import MODELS, TEXTURES, find_setting
from ..settings.look import Organ, Prop
from ..settings.species import SpeciesSettings
from .bitmaps import Bitmap, load_bitmap
from .mesh import Material
from .shapes import Shape, sprite_shape, stand_in

Model = tuple[Shape, ...]
ModelLoader = Callable[[Path, Place], Model]


@dataclass(frozen=True, eq=False)
class Look:
    settings: SpeciesSettings
    bark: Material
    organs: dict[str, list[Bitmap | Model]]
    """For each symbol, what a tree may have drawn."""
    steps: list[Model | None]
    """By style: a model of diameter 1 from z = 0 to 1, or None for a tube."""
    props: list[Model]


def load_look(settings: SpeciesSettings, origin: Origin, load_model: ModelLoader) -> Look:
    """Raises InputError, at the line that names it, for a file that is missing or corrupt."""

    def bitmap(name: str, *keys: str | int) -> Bitmap:
        return load_bitmap(find_setting(name, TEXTURES, origin, *keys), origin.place(*keys))

    def model(name: str, *keys: str | int) -> Model:
        return load_model(find_setting(name, MODELS, origin, *keys), origin.place(*keys))

    def prop(index: int, spec: Prop) -> Model:
        shapes = model(spec.model, "props", index, "model")
        if spec.texture is None:
            return shapes
        material = Material(bitmap(spec.texture, "props", index, "texture"))
        return tuple(replace(shape, material=material) for shape in shapes)

    texture = settings.bark.texture or ("bark-plain" if settings.bark.color else "bark-oak")
    bark = Material(None if texture.lower() == "none" else bitmap(texture, "bark", "texture"))
    organs: dict[str, list[Bitmap | Model]] = {
        symbol: [bitmap(name, "organs", symbol, "sprite") for name in organ.sprite]
        or [model(name, "organs", symbol, "model") for name in organ.model]
        for symbol, organ in settings.organs.items()
    }
    steps = [
        _as_step(model(step.model, "steps", symbol, "model"), bark) if step.model else None
        for symbol, step in settings.steps.items()
    ]
    return Look(
        settings, bark, organs, steps, [prop(index, spec) for index, spec in enumerate(settings.props)]
    )


def organ_shapes(drawn: Bitmap | Model, organ: Organ, level: int) -> Model:
    if isinstance(drawn, Bitmap):
        cards = (3, 2, 2)[level] if organ.facing == "cross" else 1
        return (sprite_shape(drawn, cards, organ.bend, level),)
    return stand_in(drawn) if level == 2 else drawn


def _as_step(model: Model, bark: Material) -> Model:
    """Fitted to a step of length and width 1; parts with no texture of their own wear the bark."""
    points = np.concatenate([shape.positions for shape in model])
    low, high = points.min(axis=0), points.max(axis=0)
    width, length = np.maximum([(high - low)[:2].max(), (high - low)[2]], 1e-9)
    origin = np.array([*(low + high)[:2] / 2, low[2]])
    scale = np.array([width, width, length])
    return tuple(
        replace(
            shape,
            material=shape.material if shape.material.bitmap else bark,
            positions=((shape.positions - origin) / scale).astype(np.float32),
            normals=(shape.normals * scale).astype(np.float32),
        )
        for shape in model
    )
