"""What to write into a species when a setting is added or changed through its widget."""

from typing import Any

from lsystem.settings.schema import Schema
from lsystem.settings.species import SpeciesSettings
from lsystem.settings.values import hex_color

from .draft import Reading
from .edits import Keys

_FIRST_PICKS = {"texture": "leaf-plain", "model": "pot"}
_FIRST_ORGAN_SIZE = 0.5
_RIVALS = {"sprite": "model", "model": "sprite"}


def first_value(schema: Schema) -> Any:
    """The least that makes a valid setting of this kind."""
    kind = schema["x-kind"]
    if "x-pick" in schema:
        return _FIRST_PICKS[schema["x-pick"]]
    if kind == "group":
        fields = schema["properties"]
        if "sprite" in fields:
            return {"sprite": first_value(fields["sprite"]), "size": _FIRST_ORGAN_SIZE}
        return {name: first_value(fields[name]) for name in schema.get("required", ())}
    return {"color": "#ffffff", "vector": [0, 0, 0], "point": [0, 0]}.get(kind, 1)


def implied(reading: Reading, keys: Keys, value: Any) -> dict[Keys, Any]:
    """The change itself, after those without which the file would not be valid or would lose something."""
    changes: dict[Keys, Any] = {}
    if len(keys) == 3 and keys[0] == "organs" and keys[2] in _RIVALS:
        changes[(*keys[:2], _RIVALS[str(keys[2])])] = None
    if keys[0] == "colors" and reading.document and "colors" not in reading.document.data:
        changes[keys[:1]] = [hex_color(color) for color in SpeciesSettings.model_fields["colors"].default]
    return changes | {keys: value}
