import jsonschema
import pytest
import yaml
from pydantic import ValidationError

from lsystem import library
from lsystem.settings.forest import ForestSettings
from lsystem.settings.schema import json_schema
from lsystem.settings.species import SpeciesSettings


def settings(**values):
    if values.keys() <= SpeciesSettings.model_fields.keys():
        return SpeciesSettings(**{"axiom": "F", **values})
    return ForestSettings(**{"species": {"oak": {}}, **values})


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("angle", 20, (20, 20)),
        ("angle", ["−5°", "22,5 deg"], (-5, 22.5)),
        ("length", "1/4", (0.25, 0.25)),
        ("length", "0,125", (0.125, 0.125)),
        ("iterations", "010", 10),
        ("iterations", "4.0", 4),
        ("trees", "10,000", 10_000),
        ("seed", str(2**63 + 1), 2**63 + 1),
        ("constants", {"a": "2", "b": [1, 2], "c": "sqrt(2)"}, {"a": (2, 2), "b": (1, 2), "c": "sqrt(2)"}),
        ("colors", ["#F00", "00ff00", "Blue"], [(1, 0, 0), (0, 1, 0), (0, 0, 1)]),
        ("colors", [[255, 0, 51], "(1, 0.5, 0)", "rgb(0, 0, 255)"], [(1, 0, 0.2), (1, 0.5, 0), (0, 0, 1)]),
        ("names", "leaf", ["leaf"]),
        ("season", "Fall", 0.75),
        ("time", "15:30", 15.5),
        ("quality", "HIGH", "high"),
        ("center", [1, 2, 0], (1, 2)),
        ("center", "(1, 2)", (1, 2)),
        ("radius", "none", None),
    ],
)
def test_spellings(key, typed, value):
    assert getattr(settings(**{key: typed}), key) == value


@pytest.mark.parametrize(
    ("key", "typed", "cause"),
    [
        *(("angle", typed, "finite") for typed in (float("nan"), ".inf", "1e999", [0, "NaN"])),
        ("constants", {"a": "nan"}, "finite"),
        ("angle", 1e7, "too large"),
        ("angle", 10**400, "too large"),
        ("angle", [30, 20], "backwards"),
        ("angle", "20-30", r"\[min, max\]"),
        ("angle", [1, 2, 3], "not a range"),
        ("angle", True, "not a number"),
        ("length", "1,500", "ambiguous"),
        ("length", "30 cm", "no unit"),
        ("length", [0, 1], "more than 0"),
        ("lift", -1, "0 or more"),
        ("iterations", "2.5", "whole"),
        ("trees", "1.000", "ambiguous"),
        ("colors", ["gren"], "did you mean green"),
        ("colors", ["#ff000080"], "opaque"),
        ("colors", [[1.5, 0, 0]], "not a color"),
        ("organs", {"K": {"sprite": "a", "model": "b"}}, "both"),
        ("organs", {"K": {"sprite": "a", "tint": {"value": 2}}}, "0 to 1"),
        ("season", "monsoon", "spring"),
        ("season", 2, "less than or equal to 1"),
        ("center", [1, 2, 3], "two numbers"),
        ("species", {"oak": {"weight": 0}}, "every weight is 0"),
        ("species", {"oak": {"weight": -1}}, "greater than or equal to 0"),
        ("format", 2, "upgrade"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(key, typed, cause):
    with pytest.raises(ValidationError, match=cause):
        settings(**{key: typed})


@pytest.mark.parametrize("values", [{"angle": 3, "organs": {"K": {"model": "a"}}}, {"season": "winter"}])
def test_settings_survive_a_dump_and_the_dump_fits_the_schema(values):
    first = settings(**values)
    dump = first.model_dump(mode="json")
    assert type(first).model_validate(dump) == first
    assert jsonschema.Draft202012Validator(json_schema(type(first))).is_valid(dump)


@pytest.mark.parametrize(
    ("model", "text", "is_valid"),
    [
        (SpeciesSettings, "{axiom: 010, angle: 3, length: [1, 2], rules: {F: FF}, bark: {color: red}}", True),
        (SpeciesSettings, "{axiom: F, rules: F -> G, steps: {T: }, organs: {K: {model: daisy}}}", True),
        (SpeciesSettings, "{axiom: F, steps: [T], constants: {a: 1, b: [1, 2], c: a*2}, tropism: 0.1}", True),
        (SpeciesSettings, "{axiom: F, angel: 3}", False),
        (SpeciesSettings, "{axiom: F, length: 0}", False),
        (SpeciesSettings, "{axiom: F, length: [1, 2, 3]}", False),
        (ForestSettings, "{species: [oak], season: autumn, wind: 0.5, time: '15:30'}", True),
        (ForestSettings, "{species: oak, season: 2}", False),
        (ForestSettings, "{species: {oak: -1}}", False),
        (ForestSettings, "{species: {oak: 2}, wind: -1}", False),
        (SpeciesSettings, "{axiom: F, prune: {size: 2}, avoid: [{size: [1, 2, 3]}]}", True),
        (SpeciesSettings, "{axiom: F, prune: {size: 0}}", False),
    ],
)
def test_the_schema_describes_files_as_people_write_them(model, text, is_valid):
    assert jsonschema.Draft202012Validator(json_schema(model)).is_valid(yaml.safe_load(text)) == is_valid


@pytest.mark.parametrize(
    ("model", "catalog"), [(SpeciesSettings, library.SPECIES), (ForestSettings, library.FORESTS)]
)
def test_bundled_files_fit_a_sound_schema(model, catalog):
    schema = json_schema(model)
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    files = {name: yaml.safe_load(path.read_text("utf-8")) for name, path in catalog.bundled().items()}
    assert [name for name, data in files.items() if not validator.is_valid(data)] == []


def test_the_schema_has_the_hints_that_widgets_need():
    fields = json_schema(SpeciesSettings)["properties"]
    organ = fields["organs"]["additionalProperties"]["properties"]
    assert (fields["angle"]["x-kind"], fields["angle"]["x-slider"]) == ("range", [0, 180])
    assert (organ["color"]["x-kind"], organ["color"]["x-optional"]) == ("color", True)
    assert (organ["sprite"]["x-kind"], organ["sprite"]["x-pick"]) == ("names", "texture")
    assert all("x-kind" in field for field in [*fields.values(), *organ.values()])
