"""A species' textures and models, loaded."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import cycle
from pathlib import Path

import numpy as np

from ..errors import InputError, Origin, Place
from ..library import MODELS, TEXTURES, find_setting
from ..settings.look import Bark, Organ, Prop
from ..settings.species import SpeciesSettings
from .bitmaps import Bitmap, load_bitmap, load_cutout, load_sprite
from .mesh import Material
from .models import Model as Model
from .shapes import sprite_shape, stand_in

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

    def sprites(symbol: str, organ: Organ) -> list[Bitmap | Model]:
        keys = "organs", symbol
        if organ.opacity and not (organ.sprite and len(organ.opacity) in (1, len(organ.sprite))):
            fault = (
                "opacity cuts out a sprite; name one image for all of the organ's sprites, or one for each"
            )
            raise InputError(origin.place(*keys, "opacity"), fault)
        found: list[Bitmap | Model] = []
        for name, opacity in zip(organ.sprite, cycle(organ.opacity or [""])):
            path, place = find_setting(name, TEXTURES, origin, *keys, "sprite"), origin.place(*keys, "sprite")
            if opacity.lower() == "none":
                found.append(load_cutout(path, place))
            else:
                mask = find_setting(opacity, TEXTURES, origin, *keys, "opacity") if opacity else None
                found.append(load_sprite(path, mask, place))
        return found

    def model(name: str, *keys: str | int) -> Model:
        return load_model(find_setting(name, MODELS, origin, *keys), origin.place(*keys))

    def prop(index: int, spec: Prop) -> Model:
        shapes = model(spec.model, "props", index, "model")
        if spec.texture is None:
            return shapes
        keys = "props", index, "texture"
        texture = load_cutout(find_setting(spec.texture, TEXTURES, origin, *keys), origin.place(*keys))
        cutout = 0 < texture.coverage < 1
        material = Material(_repeating(texture), cutout=True, two_sided=True) if cutout else Material(texture)
        return tuple(replace(shape, material=material) for shape in shapes)

    bark = _bark(settings.bark, origin)
    organs: dict[str, list[Bitmap | Model]] = {
        symbol: sprites(symbol, organ) or [model(name, "organs", symbol, "model") for name in organ.model]
        for symbol, organ in settings.organs.items()
    }
    steps = [
        _as_step(model(step.model, "steps", symbol, "model"), bark) if step.model else None
        for symbol, step in settings.steps.items()
    ]
    return Look(
        settings, bark, organs, steps, [prop(index, spec) for index, spec in enumerate(settings.props)]
    )


def _bark(bark: Bark, origin: Origin) -> Material:
    name = bark.texture or ("bark-plain" if bark.color else "bark-oak")
    if name.lower() == "none":
        return Material()
    keys = "bark", "texture"
    return Material(load_bitmap(find_setting(name, TEXTURES, origin, *keys), origin.place(*keys)))


@lru_cache(maxsize=32)
def _repeating(bitmap: Bitmap) -> Bitmap:
    return replace(bitmap, wrap=("repeat", "repeat"))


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
