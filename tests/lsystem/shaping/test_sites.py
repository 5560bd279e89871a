import numpy as np
import pytest

from lsystem import Site, load_species

from .measures import assert_sound, fingerprint, height, leaf_size, leaves, spread, trunk_width

TREES = ["oak", "birch", "fir", "pine", "willow"]


def grown(name, *sites, seed=1):
    return load_species(name).grow_many([seed] * len(sites), sites=sites)


@pytest.mark.parametrize("name", TREES)
def test_a_crowded_tree_is_slender_with_a_high_and_full_crown(name):
    for seed in range(3):
        alone, crowded = grown(name, Site(), Site(crowding=0.8), seed=seed)
        assert_sound(crowded)
        assert height(crowded) > 1.1 * height(alone)
        assert height(crowded) / spread(crowded) > 1.3 * height(alone) / spread(alone)
        assert np.quantile(leaves(crowded)[:, 2], 0.02) > 0.25 * height(crowded)
        assert len(leaves(crowded)) > 0.55 * len(leaves(alone))


def test_a_crowded_trunk_keeps_a_few_dead_stubs():
    (oak,) = grown("oak", Site(crowding=1))
    segments = oak.skeleton.segments
    is_tip = ~np.isin(np.arange(len(segments)), segments.parent)
    assert 2 <= np.count_nonzero(is_tip & (segments.end[:, 2] < leaves(oak)[:, 2].min())) <= 7


@pytest.mark.parametrize("name", ["oak", "birch", "fir"])
@pytest.mark.parametrize(("degrees", "toward"), [(0, (1, 0)), (90, (0, 1)), (-135, (-0.7, -0.7))])
def test_an_edge_tree_has_leaves_down_its_open_side(name, degrees, toward):
    (tree,) = grown(name, Site(crowding=0.8, open_toward=degrees))
    assert_sound(tree)
    points = leaves(tree)
    low = points[points[:, 2] < 0.25 * height(tree)]
    assert len(low) > 0.03 * len(points)
    assert np.mean(low[:, :2] @ toward > 0) > 0.8


def test_a_crown_meets_its_neighbor_and_stays_whole_on_the_other_side():
    alone, pressed = grown("oak", Site(), Site(neighbors=((8, 0, 0.5),)))
    assert leaves(alone)[:, 0].max() > 6
    assert 3.5 < leaves(pressed)[:, 0].max() <= 4
    assert leaves(pressed)[:, 0].min() == pytest.approx(leaves(alone)[:, 0].min(), rel=0.01)
    assert len(leaves(pressed)) == len(leaves(alone))


@pytest.mark.parametrize("name", TREES)
def test_a_sapling_is_no_shrunken_tree(name):
    sapling, young, old = grown(name, Site(age=0.15), Site(age=0.5), Site(age=1))
    assert_sound(sapling)
    assert 1.5 < height(sapling) < 3.5 < height(young) < 0.7 * height(old)
    assert len(sapling.skeleton.segments) < len(old.skeleton.segments) / 5
    assert leaf_size(sapling) / height(sapling) > 2 * leaf_size(old) / height(old)
    assert trunk_width(sapling) / height(sapling) < trunk_width(old) / height(old)


def test_keys_in_the_file_do_what_a_site_does_and_the_site_wins():
    species = load_species("oak", overrides=["crowding=0.7", "open_toward=90", "age=0.8"])
    same, other = grown("oak", Site(0.8, 0.7, 90), Site(0.8, 0.2, 90))
    assert fingerprint(species.grow(1)) == fingerprint(same) != fingerprint(other)
    assert fingerprint(species.grow_many([1], sites=[Site(crowding=0.2)])[0]) == fingerprint(other)


def test_an_open_site_changes_no_bit():
    plain, in_the_open = grown("oak", Site(), Site(age=1, crowding=0, open_toward=90))
    assert fingerprint(plain) == fingerprint(in_the_open)


@pytest.mark.parametrize("name", ["palm", "fern", "hazel", "koch", "abop-1-25", "abop-1-26", "potted", "log"])
def test_any_plant_takes_any_site(name):
    for tree in grown(name, Site(0, 1), Site(0.5, 1, 45, ((1, 0, 0.5), (0, 0, 0))), Site(crowding=1)):
        assert_sound(tree)
        assert len(tree.skeleton.segments)
