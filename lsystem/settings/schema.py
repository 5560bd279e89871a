"""JSON Schema for species and forest files, as people may write them."""

from typing import Any

from .values import MAIN_KEYS, SEASONS, Settings

Schema = dict[str, Any]

_NUMBER: Schema = {"type": "number"}


def json_schema(model: type[Settings]) -> Schema:
    """A schema with no references, for text editors and for building widgets.

    Every field has an `x-kind`: number, integer, text, choice, range, color, vector, point, season, hour,
    count, paths, names, word, rules or constant; or group (see `properties`), list (`items`) or map
    (`additionalProperties`). `x-optional` marks those that may be null. Limits such as `minimum` stand on
    the field itself, for a range too. `x-slider` is a number's usual span, `x-pick` the kind of file named.
    """
    strict = model.model_json_schema()
    schema = _tolerant(strict, strict.pop("$defs", {}))
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def _tolerant(strict: Schema, groups: dict[str, Schema]) -> Schema:
    schema = dict(strict)
    if "$ref" in schema:
        return _tolerant(groups[schema.pop("$ref").rpartition("/")[2]] | schema, groups)
    if {"type": "null"} in schema.get("anyOf", ()):
        return _optional(_tolerant(schema.pop("anyOf")[0] | schema, groups))
    if "allOf" in schema:
        return _tolerant(schema.pop("allOf")[0] | schema, groups)
    title = schema.pop("title", "")
    for key, name in (("ge", "minimum"), ("le", "maximum")):
        if key in schema:
            schema[name] = schema.pop(key)
    if "x-kind" in schema:
        return _marked(schema)
    if "properties" in schema:
        fields = {name: _tolerant(field, groups) for name, field in schema["properties"].items()}
        main = fields[MAIN_KEYS[title]] if title in MAIN_KEYS else {"type": []}  # What a lone value sets.
        limits = {key: main[key] for key in ("minimum", "exclusiveMinimum", "maximum") if key in main}
        group = {"x-kind": "group", "properties": fields, "type": _types("object", main["type"])}
        return schema | group | ({"allOf": [limits]} if limits else {})
    if schema["type"] == "object":
        return _map(schema, _tolerant(schema["additionalProperties"], groups))
    if schema["type"] == "array":
        return schema | {"x-kind": "list", "items": _tolerant(schema["items"], groups)}
    is_choice = "enum" in schema or "const" in schema
    return schema | {"x-kind": "choice" if is_choice else schema["type"].replace("string", "text")}


def _types(*kinds: str | list[str]) -> str | list[str]:
    names = list(
        dict.fromkeys(name for kind in kinds for name in ([kind] if isinstance(kind, str) else kind))
    )
    return names if len(names) > 1 else names[0]


def _optional(schema: Schema) -> Schema:
    choices = {"enum": [*schema["enum"], None]} if "enum" in schema else {}
    return schema | choices | {"type": _types(schema["type"], "null"), "x-optional": True}


def _map(schema: Schema, entry: Schema) -> Schema:
    """Where an entry needs nothing but its name, a list of names will do."""
    schema = schema | {"x-kind": "map", "additionalProperties": entry}
    if entry["x-kind"] == "constant" or "sprite" in entry.get("properties", ()):
        return schema
    entry["type"] = _types(entry["type"], "null")
    return schema | {"type": ["object", "array", "string"], "items": {"type": ["string", "object"]}}


def _marked(schema: Schema) -> Schema:
    """A field whose type has a `Kind`. Keywords for arrays, numbers and text each bind only their own."""
    limits = schema.pop("x-limits", {})
    for key in ("anyOf", "prefixItems", "items", "minItems", "maxItems"):
        schema.pop(key, None)

    def numbers(fewest: int, most: int, **bounds: float) -> Schema:
        return {"items": _NUMBER | bounds, "minItems": fewest, "maxItems": most}

    spellings: dict[str, Schema] = {
        "range": {"type": ["number", "array"], **limits, **numbers(2, 2, **limits)},
        "constant": {"type": ["number", "array", "string"], **numbers(2, 2)},
        "color": {"type": ["string", "array"], **numbers(3, 3, minimum=0, maximum=255)},
        "vector": {"type": "array", **numbers(3, 3)},
        "size": {"x-kind": "vector", "type": ["number", "array"], **limits, **numbers(3, 3, **limits)},
        "point": {"type": "array", **numbers(2, 3)},
        "season": {"type": ["number", "string"], "anyOf": [_NUMBER, {"enum": list(SEASONS)}]},
        "hour": {"type": ["number", "string"], "pattern": "^[0-9]{1,2}:[0-5][0-9]$"},
        "count": {"type": ["integer", "string"], "minimum": 0, "pattern": "^endless$"},
        "paths": {"type": ["integer", "array"], "minimum": 0, "items": {"type": "array"}},
        "names": {"type": ["string", "array"], "items": {"type": "string"}},
        # To a text editor's YAML parser, 010 is a number and [+X] a list.
        "word": {"type": ["string", "number", "boolean", "array"]},
        "rules": {"type": ["string", "array", "object"], "items": {"type": ["string", "array", "object"]}},
    }
    return schema | spellings[schema["x-kind"]]
