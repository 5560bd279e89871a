import shutil
from itertools import combinations

import numpy as np
import pytest

from lsystem import InputError, InputWarning, Site, library, load_species
from lsystem.meshing.mesh import triangle_count
from lsystem.shaping.plant import plant_of
from lsystem.shaping.scaffold import scaffold_of
from scene.plants.plant import GrownPlant, look_of

from .measures import assert_sound, fingerprint, height, leaf_size, leaves, spread, trunk_width

GRAMMARS = {
    "plant": "axiom: -X\nangle: 25\nrules: ['X -> F+[[X]-X]-F[-FX]+X', F -> FF]",
    "weed": "axiom: F\nangle: 25.7\nrules: ['F -> F[+F]F[-F]F']",
    "bush": "axiom: A\nangle: 22.5\n"
    "rules: ['A -> [&FLA]/////[&FLA]///////[&FLA]', F -> S/////F, S -> FL, L -> L]",
    "curve": "axiom: F--F--F\nangle: 60\nrules: [F -> F+F--F+F]",
    "hanging": "axiom: '|FX'\nangle: 30\nrules: ['X -> [+FX]f[-FX]']",
    "stick": "axiom: F",
}


@pytest.fixture
def like(tmp_path):
    def load(grammar, template, *overrides):
        path = tmp_path / "pasted.yaml"
        path.write_text(GRAMMARS.get(grammar, grammar))
        return load_species(path, overrides=[f"like={template}", *overrides])

    return load


@pytest.mark.parametrize("template", ["oak", "fir"])
@pytest.mark.parametrize("grammar", GRAMMARS)
def test_any_grammar_becomes_a_full_tree_for_a_game(like, grammar, template):
    tree, model = like(grammar, template).grow(2), load_species(template).grow(2)
    assert_sound(tree)
    assert height(tree) == pytest.approx(height(model), rel=1e-4)
    assert trunk_width(tree) == pytest.approx(trunk_width(model), rel=0.01)
    assert leaf_size(tree) == pytest.approx(leaf_size(model), rel=0.3)
    assert len(leaves(tree)) > 0.7 * len(leaves(model))
    assert tree.skeleton.segments.end[:, 2].min() >= 0
    narrowest, widest = np.sqrt(np.linalg.eigvalsh(np.cov(leaves(tree)[:, :2].T)))
    assert narrowest > 0.5 * widest
    assert spread(tree) > 0.5 * spread(model)
    assert triangle_count(GrownPlant(tree).meshes(0, 0.4)) <= 80_000


@pytest.mark.parametrize("template", ["palm", "fern", "blossom", "log", "abop-1-25", "koch"])
def test_any_species_can_be_the_template(like, template):
    tree = like("plant", template).grow(1)
    assert_sound(tree)
    assert 500 < triangle_count(GrownPlant(tree).meshes(0, 0.4)) <= 80_000


def test_a_heavy_template_is_held_to_the_budget(like):
    tree = like("plant", "oak", "organs.L.count=12", "organs.L.bend=30").grow()
    assert 40_000 < triangle_count(GrownPlant(tree).meshes(0, 0.4)) <= 80_000


def test_each_seed_is_its_own_tree_and_the_grammar_shows(like):
    weeds, bushes = (like(grammar, "oak").grow_many(range(4)) for grammar in ("weed", "bush"))
    for one, other in combinations(weeds, 2):
        assert np.abs(leaves(one)[:, :2].mean(axis=0) - leaves(other)[:, :2].mean(axis=0)).max() > 0.01
    for weed, bush in zip(weeds, bushes, strict=True):
        assert spread(bush) > 1.15 * spread(weed)


def test_the_template_gives_bark_and_seasons(like):
    species = like("plant", "birch")
    assert look_of(species).bark.bitmap is look_of(load_species("birch")).bark.bitmap
    plant = GrownPlant(species.grow())
    assert triangle_count(plant.meshes(0, 1.0)) < triangle_count(plant.meshes(0, 0.4))
    assert not species.is_bare
    assert like("plant", "none").is_bare


def test_iterations_are_chosen_unless_given_and_the_word_stays(like):
    assert like("plant", "oak").settings.iterations == 5
    assert like("plant", "oak", "iterations=3").grow().modules == 380
    assert like("plant", "oak", "iterations=1").derive() == "-F+[[X]-X]-F[-FX]+X"
    assert like("plant", "oak").derive() == like("plant", "none").derive()


def test_what_the_file_sets_wins(like):
    species = like("plant", "oak", "height=7", "width=0.2", "bark.texture=bark-birch")
    tree, oak = species.grow(), load_species("oak")
    assert (height(tree), trunk_width(tree)) == pytest.approx((7, 0.2), rel=1e-3)
    assert species.settings.bark.texture == "bark-birch"
    assert species.settings.bark.flare == oak.settings.bark.flare
    slender, stout = (like("plant", "oak", f"pipe={pipe}").grow().skeleton.segments.width for pipe in (2, 4))
    assert stout.sum() > 1.5 * slender.sum()


def test_an_organ_that_no_rule_places_changes_the_templates(like):
    small, large = (like("bush", "oak", f"organs.L.size={size}").grow() for size in (0.5, 1))
    assert leaf_size(large) == pytest.approx(2 * leaf_size(small))
    species = like("plant", "oak", "organs.Leaf={sprite: leaf-cherry, color: red}")
    assert [organ.sprite for organ in species.settings.organs.values()] == [["leaf-cherry"]]
    assert (species.grow().skeleton.organs["L"].color == (1, 0, 0)).all()


def test_the_grammars_own_leaves_replace_the_templates_and_its_flowers_join_them(like):
    leafy = like("bush", "oak", "organs.L={sprite: leaf-cherry, size: 0.4}").grow()
    assert [len(organs) > 100 for organs in leafy.skeleton.organs.values()] == [True, False]
    assert leaf_size(leafy) == pytest.approx(0.4)
    flowering = like("bush", "oak", "organs.L={model: daisy, size: 0.2}").grow()
    assert [len(organs) > 100 for organs in flowering.skeleton.organs.values()] == [True, True]
    assert triangle_count(GrownPlant(flowering).meshes(0, 0.3)) <= 80_000


def test_a_users_template_keeps_its_own_files(like, tmp_path):
    (tmp_path / "mine").mkdir()
    shutil.copy(library.TEXTURES.bundled()["leaf-cherry"], tmp_path / "mine" / "leaf.png")
    (tmp_path / "mine" / "tree.yaml").write_text(
        GRAMMARS["weed"] + "\nlike: birch\nheight: 5\norgans: {L: {sprite: leaf.png}}"
    )
    species = like("plant", "mine/tree.yaml")
    assert species.settings.organs["L"].sprite == [str(tmp_path / "mine" / "leaf.png")]
    assert height(species.grow()) == pytest.approx(5)
    assert len(GrownPlant(species.grow()).meshes(0, 0.4)) == 2


def test_a_dressed_grammar_can_be_crowded_and_pruned(like):
    alone, crowded = like("plant", "oak").grow_many([1, 1], sites=[Site(), Site(crowding=0.8)])
    assert height(crowded) / spread(crowded) > 1.3 * height(alone) / spread(alone)
    ball = like("plant", "oak", "prune={shape: ball, size: 6, center: [0, 0, 7]}").grow(1)
    assert np.linalg.norm(leaves(ball) - (0, 0, 7), axis=1).max() <= 3.001


@pytest.mark.filterwarnings("ignore::lsystem.InputWarning")
@pytest.mark.parametrize(
    ("grammar", "template", "message"),
    [
        ("plant", "oka", "there is no species file or bundled name 'oka'; did you mean oak"),
        ("plant", library.FORESTS.bundled()["default"], "default.yaml is not a species"),
        (
            "axiom: F\nlike: pasted.yaml",
            "pasted.yaml",
            "pasted.yaml:2: pasted.yaml is in the end like itself",
        ),
        ("axiom: f", "oak", "the grammar draws no branch to dress"),
    ],
)
def test_what_cannot_be_dressed_is_refused(like, grammar, template, message):
    with pytest.raises(InputError, match=message):
        like(grammar, template).grow()


def test_a_seed_is_the_same_alone_and_in_a_batch(like):
    species = like("plant", "birch", "height=[6, 9]", "crowding=0.5")
    assert fingerprint(species.grow_many([8, 5, 2])[1]) == fingerprint(species.grow(5))


def test_flat_branching_is_rolled_all_around_the_trunk(like):
    drawing = plant_of(like("weed", "none").grow().skeleton)
    for seed in range(4):
        scaffold = scaffold_of(drawing, 200, seed)
        strides = (scaffold.wood.end - scaffold.wood.start)[:, :2]
        narrowest, widest = np.sqrt(np.linalg.eigvalsh(np.cov(strides.T)))
        assert narrowest > 0.7 * widest


def test_a_dialects_defaults_do_not_win_over_the_template(tmp_path):
    path = tmp_path / "weeds.l"
    path.write_text("Weed {\n  Angle 14\n  Axiom F\n  F=F[+F]F[-F]F\n}\n")
    species = load_species(path, overrides=["like=oak"])
    assert species.settings.iterations == 5
    assert trunk_width(species.grow()) == pytest.approx(trunk_width(load_species("oak").grow()), rel=0.01)


def test_it_says_where_like_does_little(like):
    with pytest.warns(InputWarning, match="birch keeps its own bark and organs"):
        load_species("birch", overrides=["like=oak"])
    with pytest.warns(InputWarning, match="abop-1-24f has no bark or leaves to give"):
        like("weed", "abop-1-24f")
