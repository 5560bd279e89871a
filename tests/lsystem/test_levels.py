"""Levels of detail, impostors, and what organs look like."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PIL import Image

from lsystem import Site, load_species
from lsystem.meshing.coverage import covered_area
from lsystem.meshing.mesh import bounds, triangle_count
from lsystem.scene.plants import plant as plants
from lsystem.scene.plants.nodes import level_meshes
from lsystem.scene.plants.plant import LEVELS, MESH_LEVELS, GrownPlant
from tests.reference.making import make


@pytest.mark.parametrize(("name", "season"), [("oak", 0.3), ("oak", 1), ("pine", 0.3), ("cherry", 0.75)])
def test_one_fit_keeps_the_coverage_of_young_and_crowded_trees(name, season):
    sites = [Site(), Site(age=0.5), Site(crowding=1)]
    for tree in load_species(name).grow_many([7, 8, 9], sites=sites):
        plant = GrownPlant(tree)
        full, *coarser = (covered_area(level_meshes(plant, level, season)) for level in range(LEVELS))
        assert coarser == pytest.approx([full] * 3, rel=0.15)


def test_levels_are_fitted_once_and_a_tree_is_the_same_in_any_company(monkeypatch):
    def coarse(tree):
        return [mesh.positions.tobytes() for mesh in GrownPlant(tree).meshes(2, 0.3)]

    fits, fit = [], plants.fit_gains
    monkeypatch.setattr(plants, "fit_gains", lambda sample: fits.append(sample) or fit(sample))
    together = list(
        map(coarse, load_species("palm").grow_many([3, 4, 5], sites=[Site(age=0.4), Site(), Site()]))
    )
    assert len(fits) == 1
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(coarse, load_species("palm").grow_many([5, 4]))) == together[:0:-1]


def test_a_tree_has_levels_when_its_species_sample_is_over_a_limit(monkeypatch):
    species = make("A", "A -> F : 1", "A -> " + "[+F]F" * 200 + " : 1")
    small = min(species.grow_many(range(9)), key=lambda tree: tree.modules)
    large = max(species.grow_many(range(9)), key=lambda tree: tree.modules)
    monkeypatch.setattr(plants, "_SAMPLE_SEED", large.seed)
    monkeypatch.setenv("LINDENWOOD_MAX_TRIANGLES", "1000")
    assert triangle_count(GrownPlant(small).cards(0.3)) == 6


@pytest.mark.parametrize("name", ["birch", "potted", "log"])
def test_the_measure_is_that_of_the_meshes(name):
    plant = GrownPlant(load_species(name).grow(3))
    measure, levels = plant.measure(0.3), [plant.meshes(level, 0.3) for level in range(MESH_LEVELS)]
    low, high = bounds(levels[0])
    assert np.array([measure.low, measure.high]) == pytest.approx(
        np.array([low, high]), abs=0.03 * float(max(high - low))
    )
    assert triangle_count(levels[0]) == measure.triangles[0]
    assert all(
        0.6 * most < triangle_count(level) <= most
        for level, most in zip(levels, measure.triangles, strict=True)
    )


@pytest.mark.parametrize("name", ["boulder", "stones", "log", "stump"])
def test_a_stout_model_keeps_its_shape_at_the_coarsest_level(name):
    plant = GrownPlant(load_species(name).grow(1))
    full, coarse = plant.meshes(0, 0.3), plant.meshes(2, 0.3)
    assert triangle_count(coarse) < triangle_count(full) / 2
    assert covered_area(coarse) == pytest.approx(covered_area(full), rel=0.15)
    # A tube would have texture coordinates of its own.
    assert len({*map(tuple, coarse[0].uvs)} & {*map(tuple, full[0].uvs)}) > 7


def test_a_heavy_prop_leaves_room_for_the_plant():
    plant = GrownPlant(make("F[+F]" * 12, props=[{"model": "boulder-1", "size": 0.2}] * 9).grow())
    assert triangle_count(plant.meshes(1, 0.3)) <= plant.measure(0.3).triangles[1]
    assert bounds(plant.meshes(1, 0.3))[1][2] > 11


@pytest.mark.parametrize(("name", "season"), [("oak", 0.3), ("birch", 1)])
def test_an_impostor_cut_at_half_alpha_covers_what_the_tree_does(name, season):
    plant = GrownPlant(load_species(name).grow(1))
    impostor = plant.impostor(season, 96)
    width, depth, height = impostor.high - impostor.low
    shown = (impostor.colors[:2, ..., 3] >= 128).mean(axis=(1, 2)) @ (width, depth) * height / 2
    assert shown == pytest.approx(covered_area(plant.meshes(0, season)), rel=0.2)
    assert impostor.colors[..., :3].any(axis=-1).all()  # no black to filter into its rim


@pytest.mark.parametrize(
    ("name", "keys", "cells"),
    [("a-2x2", {}, 4), ("a", {"sheet": 3}, 9), ("a-2x2", {"sheet": 1}, 1), ("a-64x64", {}, 1)],
)
def test_each_leaf_shows_one_cell_of_a_sheet(tmp_path, name, keys, cells):
    picture = Image.new("RGBA", (12, 12))
    picture.paste("green", (1, 1, 11, 11))
    picture.save(tmp_path / f"{name}.png")
    organs = {"L": {"sprite": str(tmp_path / f"{name}.png"), "count": 64, **keys}}
    uvs = GrownPlant(make("LLL", organs=organs).grow()).meshes(0, 0.3)[0].uvs.reshape(-1, 4, 2)
    assert np.ptp(uvs, axis=1) == pytest.approx(cells**-0.5)
    assert len(np.unique(uvs.min(axis=1).round(3), axis=0)) == cells
    assert (uvs[:, 0, 0] > uvs[:, 1, 0]).any() == (cells > 1)


def test_a_crown_is_darker_inside_and_varies_in_hue():
    leaves = GrownPlant(load_species("oak").grow(1)).meshes(0, 0.55)[1]
    sky, (red, green, _) = leaves.sway[:, 3], leaves.colors[:, :3].T.astype(float)
    inner, outer = np.quantile(sky, [0.1, 0.9])
    assert green[sky <= inner].mean() < 0.8 * green[sky >= outer].mean()
    assert np.std((red / green)[sky >= outer]) > 0.01
