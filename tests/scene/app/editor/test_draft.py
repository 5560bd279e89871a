import json
import os
import re

import pytest
from PIL import Image

from lsystem import InputError, library, load_species
from lsystem.scene.app.editor.draft import Draft
from lsystem.scene.plants.plant import look_of

TEXT = """# A title
axiom: A   # the seed
angle: 20  # degrees
rules: |
  # it forks
  A -> F[+A][-A]
bark: {size: 1}
"""


@pytest.fixture
def draft(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.yaml").write_text(TEXT)
    return Draft(tmp_path / "a.yaml")


def save_elsewhere(draft, text):
    draft.path.write_text(text)
    os.utime(draft.path, ns=(len(text), len(text)))


def test_a_change_touches_only_its_own_value(draft):
    draft.set_values({("angle",): [30, 40], ("bark", "color"): "#ff0000", ("pipe",): 2})
    expected = TEXT.replace("20  ", "[30, 40] ").replace("size: 1", "size: 1, color: '#ff0000'") + "pipe: 2\n"
    assert draft.text == expected


@pytest.mark.parametrize(
    ("old", "keys", "value", "new"),
    [
        ("Angle: 20      # steep\n", ("angle",), 7.5, "Angle: 7.5     # steep\n"),
        (
            "bark:\n    size: 1  # m\n    # why\n    tip: 1\n",
            ("bark", "tip"),
            0.5,
            "bark:\n    size: 1  # m\n    # why\n    tip: 0.5\n",
        ),
        ("props:\n- model: pot\n  size: 2\n", ("props", 0, "size"), 3, "props:\n- model: pot\n  size: 3\n"),
        (
            "props:\n  - {model: pot}\n",
            ("props", 1),
            {"model": "log"},
            "props:\n  - {model: pot}\n  - {model: log}\n",
        ),
        ("bark: {size: 2, tip: 1}\n", ("bark", "size"), None, "bark: {tip: 1}\n"),
        ("height: 3\n", ("height",), None, ""),
        ("bark: bark-fir  # rough\n", ("bark", "tip"), 1, "# rough\nbark: {texture: bark-fir, tip: 1}\n"),
        ("bark: {color: #ff0000}\n", ("bark", "tip"), 1, "bark: {color: '#ff0000', tip: 1}\n"),
        ("angle = 20\n", ("angle",), 30, "angle: 30\n"),
    ],
)
def test_lines_that_are_not_yaml_stay_as_typed_around_a_change(draft, old, keys, value, new):
    around = "# Mine\naxiom: [+A]  # no YAML\n{}\n# The rule\nA -> F*A : 1\n"
    draft.set_text(around.format(old))
    draft.set_values({keys: value})
    assert draft.text == around.format(new)


def test_json_stays_json(tmp_path):
    (tmp_path / "a.json").write_text('{"axiom": "F", "bark": {"tip": 1}}')
    draft = Draft(tmp_path / "a.json")
    draft.set_values({("bark", "color"): "#ff0000", ("angle",): 9})
    assert json.loads(draft.text) == {"axiom": "F", "bark": {"tip": 1, "color": "#ff0000"}, "angle": 9}


@pytest.mark.parametrize("name", ["oak", "fir", "blossom", "potted", "abop-2-8a"])
def test_saving_keeps_every_comment_and_grows_the_same_tree(tmp_path, name):
    draft = Draft(library.SPECIES.bundled()[name], seed=3)
    comments = re.findall(r"# .*", draft.text)
    draft.set_values({("width",): 0.5, ("tropism", "strength"): 0.02, ("bark", "sides"): 5})
    draft.save(tmp_path / "mine.yaml")
    assert re.findall(r"# .*", (tmp_path / "mine.yaml").read_text()) == comments
    expected = load_species(name, overrides=["width=0.5", "tropism.strength=0.02"]).grow(3)
    assert load_species(tmp_path / "mine.yaml").grow(3).figures() == expected.figures()


def test_a_bundled_file_is_never_overwritten(draft):
    path = library.SPECIES.bundled()["koch"]
    bundled = Draft(path)
    assert bundled.save_path.name == "my-koch.yaml"
    with pytest.raises(InputError, match="never overwritten"):
        bundled.save(path)


def test_saving_in_another_folder_keeps_its_own_textures(draft, tmp_path):
    Image.new("RGB", (4, 4)).save(tmp_path / "mine.png")
    draft.set_values({("bark", "texture"): "mine.png"})
    draft.save(tmp_path / "far" / "away" / "b.yaml")
    assert look_of(load_species(draft.path)).bark.name == "mine"


def test_a_pasted_plain_text_file_can_be_edited(tmp_path):
    (tmp_path / "a.txt").write_text("start : X\nrules : (X → F[+X][−X])\nangle : 30°\n", encoding="utf-8")
    draft = Draft(tmp_path / "a.txt")
    draft.set_values({("angle",): 45, ("iterations",): 2})
    draft.add_rule("F", "FF")
    assert (draft.reading.settings.angle, draft.reading.species.derive()) == (
        (45, 45),
        "FF[+F[+X][-X]][-F[+X][-X]]",
    )


FRACTINT = "Bush {\n  Angle 8\n  Axiom F\n  F=F[+F]F\n}\nSquare {\n  Angle 4\n  Axiom F+F+F+F\n}\n"
PASTES = [
    FRACTINT,
    "Lsystem: 1\nderivation length: 3\nAxiom: A(1)\nA(x) --> F(x)[+(30)A(x/2)][-A(x/2)]\nendlsystem\n",
    "Axiom: A(1)\nderivation length: 3\nproduction:\nA(x) :\n  produce F(x)[+(30)A(x/2)]\nendlsystem\n",
    "```\nstart : X\nrules : (X → F[+X][−X]), (F → FF)\nangle : 30°\n```\n",
]


@pytest.mark.filterwarnings("ignore::lsystem.InputWarning")
@pytest.mark.parametrize("text", PASTES, ids=["fractint", "cpfg", "lpy", "web"])
def test_a_pasted_grammar_grows_as_its_file_does_and_has_sliders(draft, tmp_path, text):
    (tmp_path / "own.txt").write_text(text, encoding="utf-8")
    draft.paste(text)
    assert draft.reading.species.grow().figures() == load_species("own.txt").grow().figures()
    draft.set_values({("iterations",): 2})
    expected = load_species("own.txt", overrides=["iterations=2"])
    assert draft.reading.species.grow().figures() == expected.grow().figures()
    for _ in range(2):
        draft.undo()
    assert draft.text == TEXT


def test_a_paste_keeps_like_and_one_that_is_no_grammar_changes_nothing(draft):
    draft.set_values({("like",): "bush"})
    draft.paste(FRACTINT)
    before = draft.text
    assert (draft.reading.settings.like, draft.reading.settings.angle) == ("bush", (45, 45))
    for text, says in (("A -> F[+A]\nB -> FF\n", "axiom"), ("axiom: F+F\n", "no rule")):
        with pytest.raises(InputError, match=says):
            draft.paste(text)
    assert draft.text == before


def test_another_programs_file_is_followed_and_never_overwritten(tmp_path):
    source = tmp_path / "two.l"
    source.write_text(FRACTINT)
    draft = Draft(source, ["entry=Square"])
    source.write_text(FRACTINT.replace("F+F+F+F", "F+F+F"))
    assert draft.follow_file()
    draft.set_values({("length",): 2})
    with pytest.raises(InputError, match="another program"):
        draft.save(source)
    draft.save(draft.save_path)
    assert load_species(tmp_path / "two.yaml").grow().figures()["length"] == 6
    assert source.read_text().startswith("Bush {")


def test_a_plain_text_that_cannot_be_read_opens_with_its_mistake(tmp_path):
    (tmp_path / "a.txt").write_text("axiom: F\naxiom: G\n")
    reading = Draft(tmp_path / "a.txt").reading
    assert (reading.mistake.place.line, reading.passages["rules"]) == (2, None)


def test_a_drag_is_one_step_to_undo(draft):
    for angle in (21, 22, 23):
        draft.set_values({("angle",): angle}, gesture="angle")
    draft.set_seed(5)
    draft.undo()
    assert (draft.seed, draft.reading.settings.angle) == (0, (23, 23))
    draft.undo()
    assert (draft.text, draft.unsaved, draft.can_undo) == (TEXT, False, False)
    draft.redo()
    assert draft.reading.settings.angle == (23, 23)


def test_a_refused_value_changes_nothing(draft):
    with pytest.raises(InputError):
        draft.set_values({("length",): 0})
    assert draft.text == TEXT


def test_one_more_generation_goes_on_at_half_the_size_and_reset_returns():
    draft = Draft(library.SPECIES.bundled()["koch"])
    before = draft.reading.species.grow().skeleton.segments
    draft.next_generation()
    after = draft.reading.species.grow().skeleton.segments
    assert (len(after), after.width[0], after.distance[0]) == (
        5 * len(before),
        before.width[0] / 2,
        before.distance[0] / 2,
    )
    draft.reset()
    assert not draft.unsaved


def test_a_file_saved_elsewhere_reloads_but_not_over_unsaved_work(draft):
    save_elsewhere(draft, "axiom: FF\n")
    assert draft.follow_file()
    assert (draft.text, draft.unsaved) == ("axiom: FF\n", False)

    draft.set_passage("axiom", "FFF")
    save_elsewhere(draft, "axiom: F+F+F\n")
    assert not draft.follow_file()
    assert (draft.text, draft.conflict) == ("axiom: FFF\n", "axiom: F+F+F\n")
    draft.settle_conflict(take=True)
    draft.undo()
    assert draft.text == "axiom: FFF\n"
