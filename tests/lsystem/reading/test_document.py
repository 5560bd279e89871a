import pickle

import numpy as np
import pytest
from panda3d.core import LPoint3

from lsystem import InputError
from lsystem.errors import Place
from lsystem.reading import parse_document
from lsystem.reading.overrides import split_overrides
from lsystem.settings.forest import ForestSettings
from lsystem.settings.species import SpeciesSettings

TREE = """\
axiom: X
rules: |
  # two on a line, then one on two
  X -> FK, F -> FF
  K -> K
    [K]
organs:
  K:
    sprite: leaf-oak
    size: 2
props: [{model: pot}]
constants: {r: 1}
"""


def read(text, *overrides):
    document = parse_document(text, "a.yaml").with_overrides(overrides)
    return document.validate(ForestSettings if document.is_forest else SpeciesSettings)


def weights(forest):
    return {name: presence.weight for name, presence in forest.species.items()}


def test_places():
    document = parse_document(TREE, "a.yaml").with_overrides(["organs.K.vary=0.5"])
    assert [document.place("rules", index).line for index in range(4)] == [4, 4, 5, 2]
    assert document.place("organs", "K", "size") == Place("a.yaml", 10)
    assert document.place("organs", "K", "tint", 7) == Place("a.yaml", 8)
    assert document.place("organs", "K", "vary") == Place("--set organs.K.vary")
    assert document.place("angle") == Place("a.yaml", 1)


def test_a_document_does_not_change_and_can_be_pickled():
    document = parse_document(TREE, "a.yaml")
    changed = document.with_overrides(["organs.K.size=3"])
    document.data["organs"].clear()
    assert document.data["organs"]["K"]["size"] == "2"
    assert pickle.loads(pickle.dumps(changed)).data == changed.data
    assert changed.overrides == ("organs.K.size=3",)


@pytest.mark.parametrize(
    ("override", "keys", "value"),
    [
        ("Angle=[20, 30]", ["angle"], (20, 30)),
        ("angle = -22,5°", ["angle"], (-22.5, -22.5)),
        ("axiom=[+X]F", ["axiom"], "[+X]F"),
        ("name=Tree #2: tall", ["name"], "Tree #2: tall"),
        ("bark.colour=#ff0000", ["bark", "color"], (1, 0, 0)),
        ("bark={color: #ff0000}", ["bark", "color"], (1, 0, 0)),
        ("organs.K.size=3", ["organs", "K", "size"], (3, 3)),
        ("organs.K.model=[daisy, tulip]", ["organs", "K", "sprite"], []),
        ("organs.L.sprite=my leaf #1.png", ["organs", "L", "sprite"], ["my leaf #1.png"]),
        ("props.0.size=2", ["props", 0, "size"], 2),
        ("props.1=pot", ["props", 1, "model"], "pot"),
        ("rules=X=F; F → G", ["rules"], ["X -> F", "F -> G"]),
        ("rules=[]", ["rules"], []),
        ("rules.1=F → G", ["rules", 1], "F -> G"),
        ("constants.q=max(r, 2)", ["constants"], {"r": (1, 1), "q": "max(r, 2)"}),
        ("constants.r=[1, 2]", ["constants"], {"r": (1, 2)}),
        ("backdrop=null", ["backdrop"], None),
    ],
)
def test_overrides(override, keys, value):
    found = read(TREE, override).model_dump()
    for key in keys:
        found = found[key]
    assert found == value


def test_values_merge_over_a_file_and_defaults_under_it():
    document = parse_document("species: oak\nwind: {strength: 1, gusts: 0}\nhaze: 0", "a.yaml")
    values = {"Wind": 0.5, "haze": np.float32(0.25), "camera": {"position": LPoint3(1, 2, 3)}}
    over, under = document.with_values(values), document.with_defaults(values)
    assert over.data["wind"] == {"strength": "0.5", "gusts": "0"}
    assert under.data["wind"] == {"strength": "1", "gusts": "0"}
    assert [found.validate(ForestSettings).haze for found in (over, under, document)] == [0.25, 0, 0]
    assert under.validate(ForestSettings).camera.position == (1, 2, 3)
    assert len({over, under, document}) == 3  # Caches keep them apart.
    assert over.place("wind", "gusts") == under.place("wind", "strength") == Place("a.yaml", 2)
    with pytest.raises(InputError, match=r"^set: haze: '2.0' is out of range"):
        document.with_values({"haze": 2}, "set").validate(ForestSettings)


def test_an_override_finds_its_group_by_any_spelling():
    overrides = ["generations=2", "Length Coefficient=1", "centre=[1, 2]", "title=a"]
    assert split_overrides(overrides, SpeciesSettings) == (overrides[:2], overrides[2:])


def test_a_species_path_in_an_override_keeps_its_dots():
    assert weights(read("species: oak", "species.my/fir.yaml=2")) == {"oak": 1, "my/fir.yaml": 2}
    assert read("species: ~/a.yaml", "species.~/a.yaml.mask=b.png").species["~/a.yaml"].mask == "b.png"


def test_a_lone_value_stands_for_the_main_key_of_a_species_or_the_water():
    forest = read("species: {pine: 1}\nwater: 3", "species.pine.slope=[0,35]", "species.pine=3")
    assert (forest.species["pine"].weight, forest.species["pine"].slope) == (3, (0, 35))
    assert forest.water.level == 3
    assert read("species: oak\nwater: 3", "water=none").water is None


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ("angle", "--set angle: this is not key=value"),
        ("angel=3", "--set angel: .*did you mean angle"),
        ("angle.0=3", "--set angle.0: .*as a whole"),
        ("props.5.size=3", "--set props.5.size: the list has no item 5"),
        ("angle=[1", "--set angle: this is not valid YAML"),
        ("organs.K.size=0", "--set organs.K.size: .*more than 0"),
    ],
)
def test_a_bad_override_is_named(override, message):
    with pytest.raises(InputError, match=message):
        read(TREE, override)


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("LengthCoefficient: 2\nwidth coefficient = 3", "length_coefficient: 2\nwidth_coefficient: 3"),
        ("Bark:\n\tColour: #4c2b0c  # brown\n\tsides:5", "bark: {color: '#4c2b0c', sides: 5}"),
        ("bark: {color: #f00, size: 0,5}", "bark: {color: red, size: 0.5}"),
        ("colors:\n- #f00\n- Forest Green", "colors: [[1, 0, 0], '#228b22']"),
        ("colors: [#f00, #00f]", "colors: [red, blue]"),
        ("length: [0,5, 1,5]", "length: [0.5, 1.5]"),
        ("length: [0,5; 2]", "length: [0.5, 2]"),
        ("angle: [20,30]  // wide", "angle: [20, 30]"),
        ("angle: [\n20,\n30\n]", "angle: [20, 30]"),
        ("bark: “my bark é.png”", "bark: {texture: my bark é.png}"),
        ("bark:\n  texture: C:\\trees\\new.png", "bark: {texture: 'C:\\trees\\new.png'}"),
        ("bark:\ntropism:\norgans:\nrules:\nconstants:", ""),
        ("steps: {T: , C}", "steps: {T: {}, C: {}}"),
        ("steps: [T, C]", "steps: T C"),
        ("steps: {&: , !: }", "steps: ['&', '!']"),
        ("rules:\n  F: FF\n  angle: 20", "rules: F -> FF\nangle: 20"),
        ("constants: {a: min(1,2), b: max(a,2)}", "constants:\n  a: min(1,2)\n  b: 'max(a,2)'"),
        ("tropism: 0.2", "tropism: {strength: 0.2}"),
        ("organs:\n  ~K: {Sprite: a, Facing: Cross}", "organs: {K: {sprite: [a], facing: cross}}"),
        (
            "organs:\n  K: &leaf {sprite: a}\n  k: {<<: *leaf, size: 2}",
            "organs: {K: {sprite: a}, k: {sprite: a, size: 2}}",
        ),
    ],
)
def test_an_ordinary_file_equals_a_clean_one(typed, clean):
    assert read(f"axiom: F\n{typed}") == read(f"axiom: F\n{clean}")


@pytest.mark.parametrize("symbol", [*"!&*%@`|>?-~[]{}'\"\\0yN=<"])
def test_any_symbol_can_be_an_organ(symbol):
    assert list(read(f"axiom: F\norgans:\n  {symbol}: {{sprite: a}}  # it's a leaf").organs) == [symbol]


@pytest.mark.parametrize(
    ("text", "shares"),
    [
        ("species: {oak: 25%, fir: 0.75}", {"oak": 0.25, "fir": 0.75}),
        ("species: oak", {"oak": 1}),
        ("species: [oak, Mé trees/Fir.yaml]", {"oak": 1, "Mé trees/Fir.yaml": 1}),
        ("Species:\n- oak: 0,5\n- fir", {"oak": 0.5, "fir": 1}),
        ("trees = 10\nspecies:\n  a=b.yaml: 2\n  fir:", {"a=b.yaml": 2, "fir": 1}),
    ],
)
def test_a_forests_species(text, shares):
    assert weights(read(text)) == shares


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("bark:\n  size: 1\n  Size: 2", 4, "size is given twice, first on line 3"),
        ("bark:\n  textur: a", 3, "did you mean texture"),
        ("bark:\ntexture: a", 3, "indent it under bark"),
        ("bark: {color: #4c2b0}", 2, "not a color"),
        ("bark: {size: 1\nangle: 3", 2, "not valid YAML"),
        ("bark: [1, 2]", 2, "bark cannot be a list of 2; write {texture"),
        ("trees: 5", 2, "belongs in a forest"),
        ("angle:", 2, "has no value"),
        ("angle: 20,30", 2, "ambiguous"),
        ("props:\n- model: pot\n  position: [1,5, 2]", 4, "ambiguous"),
        ("props:\n- size: 1", 3, "model is missing"),
        ("tropism: [0, 0, -1]", 2, "needs a strength"),
        ("organs:\n  K: {size: 1}", 3, "neither a sprite nor a model"),
        ("organs:\n  K: {sprite: a, facing: camra}", 3, "did you mean camera"),
        ("novelty: 1\nformat: 2", 3, "upgrade"),
        ("bark: !!python/object/apply:os.getcwd []", 2, "tags are not allowed"),
    ],
)
def test_a_mistake_gets_its_line_and_cause(text, line, cause):
    with pytest.raises(InputError, match=f"^a.yaml:{line}: .*{cause}") as refusal:
        read(f"axiom: F\n{text}")
    assert "; " in refusal.value.message
