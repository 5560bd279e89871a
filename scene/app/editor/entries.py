"""What to write into a species when a setting is added or changed through its widget."""

from functools import cache
from typing import Any

import numpy as np

from lsystem import library
from lsystem.meshing.mesh import bounds
from lsystem.reading import read_text
from lsystem.reading.writing import Keys
from lsystem.settings.habit import SHAPES
from lsystem.settings.schema import Schema
from lsystem.settings.species import SpeciesSettings
from lsystem.settings.values import hex_color

from .draft import Reading
from .growth import Grown

_FIRST_PICKS = {"texture": "leaf-plain", "model": "pot"}
_FIRST_ORGAN_SIZE = 0.5
_ALTERNATIVES = {"sprite": "model", "model": "sprite"}
_CATALOGS = {"texture": library.TEXTURES, "model": library.MODELS, "species": library.SPECIES}


@cache
def bundled_names(pick: str) -> list[str]:
    """What a picker offers, by a setting's `x-pick`. Species with leaves to lend come first."""
    if pick == "shape":
        return list(SHAPES)
    paths = _CATALOGS[pick].bundled()
    return sorted(paths, key=lambda name: pick == "species" and "sprite:" not in read_text(paths[name]))


def first_value(keys: Keys, schema: Schema, grown: Grown | None) -> Any:
    """What a setting starts as when it is added. A size or a shape fits the tree on show."""
    if keys[0] not in ("height", "prune", "avoid"):
        return _least_valid(schema)
    low, high = bounds(grown.meshes) if grown else (np.zeros(3), np.ones(3))
    width, height = np.maximum([(high - low)[:2].max(), high[2]], 0.1)
    if keys == ("height",):
        return _rounded(height)
    if keys[0] == "prune":
        shape = {
            "shape": "ball",
            "size": 0.7 * np.array([width, width, height]),
            "center": [0, 0, 0.6 * height],
        }
    else:  # a wall beside the trunk
        shape = {"shape": "box", "size": [width / 20, width, height], "center": [width / 4, 0, height / 2]}
    shape |= {key: _rounded(shape[key]) for key in ("size", "center")}
    return shape.get(str(keys[-1]), shape)


def implied(reading: Reading, keys: Keys, value: Any) -> dict[Keys, Any]:
    """The change itself, after those without which the file would not be valid or would lose something."""
    changes: dict[Keys, Any] = {}
    if len(keys) == 3 and keys[0] == "organs" and keys[2] in _ALTERNATIVES:
        changes[(*keys[:2], _ALTERNATIVES[str(keys[2])])] = None
    if keys[0] == "colors" and reading.document and "colors" not in reading.document.data:
        changes[keys[:1]] = [hex_color(color) for color in SpeciesSettings.model_fields["colors"].default]
    return changes | {keys: value}


def _least_valid(schema: Schema) -> Any:
    kind = schema["x-kind"]
    if "x-pick" in schema:
        return _FIRST_PICKS[schema["x-pick"]]
    if kind == "choice":
        return schema["enum"][0]
    if kind == "group":
        fields = schema["properties"]
        if "sprite" in fields:
            return {"sprite": _least_valid(fields["sprite"]), "size": _FIRST_ORGAN_SIZE}
        return {name: _least_valid(fields[name]) for name in schema.get("required", ())}
    return {"color": "#ffffff", "vector": [0, 0, 0], "point": [0, 0]}.get(kind, 1)


def _rounded(numbers: Any) -> Any:
    """To two digits."""
    return np.vectorize(lambda number: float(f"{number:.2g}"))(numbers).tolist()
