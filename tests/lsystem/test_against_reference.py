"""The array engine against the plain loops."""

from dataclasses import fields

import numpy as np
import pytest

from lsystem import Site, load_species
from tests import reference
from tests.reference.generated import generated_species
from tests.reference.making import make

SITES = [Site(), Site(crowding=0.6), Site(crowding=1, open_toward=40, neighbors=((3, 1, 0.5), (-2, 0, 0.4)))]


def assert_close(actual, expected, name, tolerance=2e-4):
    expected = np.reshape(np.array(expected, float), np.shape(actual))
    size = max(np.abs(expected).max(initial=0), 1)
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * size, err_msg=name)


def assert_same_drawing(skeleton, drawing):
    for column in fields(skeleton.segments):
        expected = [getattr(segment, column.name) for segment in drawing.segments]
        actual = getattr(skeleton.segments, column.name)
        assert_close(actual, expected, column.name, 0 if actual.dtype.kind == "i" else 2e-4)

    assert skeleton.organs.keys() == drawing.organs.keys()
    for symbol, placed in drawing.organs.items():
        organs = skeleton.organs[symbol]
        for name in ("position", "size", "color", "rank"):
            assert_close(getattr(organs, name), [getattr(organ, name) for organ in placed], name)
        frames = [(np.negative(o.frame.left), np.negative(o.frame.up), o.frame.heading) for o in placed]
        assert_close(organs.frame, frames, "frame")

    polygons = [polygon for polygon in drawing.polygons if polygon.corners]
    corners = [(n, p.color, corner) for n, p in enumerate(polygons) for corner in p.corners]
    assert np.unique(skeleton.corners.polygon, return_inverse=True)[1].tolist() == [c[0] for c in corners]
    assert skeleton.corners.color.tolist() == [c[1] for c in corners]
    assert_close(skeleton.corners.position, [c[2] for c in corners], "corners")


def assert_same_tree(first, second):
    assert (first.seed, first.parameters, first.modules) == (second.seed, second.parameters, second.modules)
    a, b = first.skeleton, second.skeleton
    pairs = [
        (a.segments, b.segments),
        (a.corners, b.corners),
        *((a.organs[s], b.organs[s]) for s in a.organs),
    ]
    for one, other in pairs:
        for column in fields(one):
            np.testing.assert_array_equal(getattr(one, column.name), getattr(other, column.name), column.name)


@pytest.mark.filterwarnings("ignore:.*draws nothing")
@pytest.mark.parametrize("number", range(200))
def test_a_generated_species_derives_and_draws_as_the_plain_loops_do(number):
    species, seed = make(**generated_species(number)), number * 7919 - 500
    assert species.derive(seed) == reference.spell(reference.derive(species, seed))
    assert_same_drawing(species.grow(seed).skeleton, reference.grow(species, seed))


@pytest.mark.filterwarnings("ignore:.*draws nothing")
@pytest.mark.parametrize("number", range(150))
def test_so_does_one_that_senses_and_has_commands_of_its_own(number):
    species, site = make(**generated_species(number, extended=True)), SITES[number % 3]
    assert species.engine.spell(number, None, site) == reference.spell(
        reference.derive(species, number, site)
    )
    (grown,) = species.engine.grow([number], [site])
    assert_same_drawing(grown.skeleton, reference.grow(species, number, site))


@pytest.mark.parametrize(("name", "iterations"), [("beech", 6), ("topiary", 6)])
def test_a_bundled_species_senses_as_the_plain_loops_do(name, iterations):
    species = load_species(name, overrides=[f"iterations={iterations}"])
    (grown,) = species.engine.grow([3], SITES[2:])
    assert_same_drawing(grown.skeleton, reference.grow(species, 3, SITES[2]))


@pytest.mark.parametrize("name", ["blossom", "fir", "koch", "potted", "abop-1-26", "abop-1-31d", "abop-2-8d"])
def test_a_bundled_species_draws_as_the_plain_loops_do(name):
    species = load_species(name)
    assert_same_drawing(species.grow(3).skeleton, reference.grow(species, 3))


@pytest.mark.parametrize("number", range(200, 250))
def test_a_tree_is_the_same_alone_and_in_a_batch(number):
    species = make(**generated_species(number))
    seeds = [5, -1, 2**70, 5, 0]
    for seed, tree in zip(seeds, species.grow_many(seeds), strict=True):
        assert_same_tree(tree, species.grow(seed))


@pytest.mark.filterwarnings("ignore:.*draws nothing")
@pytest.mark.parametrize("number", range(200, 230))
def test_so_is_one_that_senses(number):
    species = make(**generated_species(number, extended=True) | {"prune": None})
    seeds, sites = [5, -1, 7, 5], [*SITES, Site()]
    for seed, site, tree in zip(seeds, sites, species.grow_many(seeds, sites=sites), strict=True):
        assert_same_tree(tree, species.grow_many([seed], sites=[site])[0])
