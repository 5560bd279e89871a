"""Each setting changes the pixels that it should, and no others."""

import numpy as np
import pytest

from lsystem import library
from lsystem.scene.plants.sources import load_source
from lsystem.scene.render.shots import tree_shot
from lsystem.scene.render.stage import stage_document

SIZE = (240, 240)
BARE_LAWN = ["cover.grass=0", "cover.flowers=0", "clouds=0", "terrain.horizon=0", "quality=medium"]


def shoot(name, *overrides, times=(0,), camera=(0, -30, 6)):
    """Bitmaps of a tree, and last of the scene without it."""
    tree_source = load_source(library.find(name, library.SPECIES))
    view = [f"camera.position={list(camera)}", "camera.look_at=[0, 0, 7]"]
    with tree_shot(tree_source, 1, stage_document([*BARE_LAWN, *view, *overrides]), SIZE) as shot:
        pictures = []
        for now in times:
            shot.aim(now=now)
            pictures.append(np.asarray(shot.screen.picture()).astype(int))
        shot.scene.tree.hide()
        return *pictures, np.asarray(shot.screen.picture()).astype(int)


def differs(first, second, by=24):
    return np.abs(first - second).sum(axis=2) > by


SKY = np.s_[:125]


def crown(name, *overrides):
    """The colors of the tree's pixels against the sky."""
    tree, empty = shoot(name, "wind.strength=0", *overrides)
    return tree[SKY][differs(tree, empty)[SKY]]


def test_wind_moves_the_top_and_not_the_foot(tmp_path):
    (tmp_path / "pole.yaml").write_text(
        "axiom: FFFFFFFFFFFFFF\nlength: 1\nwidth: 0.6\nbark: {color: red, tip: 1}"
    )
    winds = ("wind.direction=0", "wind.direction=180")
    east, west = (
        differs(*shoot(str(tmp_path / "pole.yaml"), "wind=2", "quality=low", wind), 60) for wind in winds
    )
    rows = np.flatnonzero(east[:, 118:122].any(axis=1) | east[:, 124:].any(axis=1))
    top, foot = (
        np.nonzero(east[row])[0].mean() - np.nonzero(west[row])[0].mean() for row in (rows[0] + 8, 176)
    )
    assert top > 10 and abs(foot) < 0.7


def test_wind_moves_the_crown_and_its_shadow():
    early, late, empty = shoot("oak", "wind.strength=1", "time=13", times=(0, 1.3), camera=(0, -30, 14))
    moved, shown = differs(early, late), differs(early, empty) | differs(late, empty)
    assert moved[:120].sum() > 0.3 * shown[:120].sum() > 500
    assert moved[168:].sum() > 50  # only the shadow is down here
    assert differs(early, empty).sum() == pytest.approx(differs(late, empty).sum(), rel=0.06)


def test_nothing_moves_in_a_calm():
    early, late, _ = shoot("oak", "wind.strength=0", times=(0, 1.3))
    assert (early == late).all()


def test_trees_lean_the_way_the_wind_blows():
    def middle(direction):
        tree, empty = shoot("birch", "wind.strength=2", "wind.gusts=0", f"wind.direction={direction}")
        return np.nonzero(differs(tree, empty)[:100])[1].mean()

    assert middle(0) > middle(180) + 8


def test_growth_rises_from_the_ground():
    masks = [differs(*shoot("oak", f"growth={growth}"), by=40)[:165] for growth in (0, 0.3, 0.65, 0.999, 1)]
    areas = [mask.sum() for mask in masks]
    tops = [np.nonzero(mask)[0].min() for mask in masks[1:4]]
    assert areas[0] == 0
    assert areas[0] < areas[1] < areas[2] < areas[3] == pytest.approx(areas[4], rel=0.02)
    assert tops[0] > tops[1] > tops[2]


def test_leaves_go_from_bud_through_green_and_autumn_to_bare():
    bud, summer, autumn, winter = (crown("oak", f"season={season}") for season in (0, "summer", "autumn", 1))
    assert len(winter) < len(bud) < 0.8 * len(summer)
    assert len(winter) < 0.6 * len(summer)
    assert summer[:, 1].mean() > summer[:, 0].mean() + 10
    assert autumn[:, 0].mean() > autumn[:, 1].mean() + 10


def test_flowers_keep_to_their_season():
    def pink(season):
        tree, _ = shoot("cherry", f"season={season}", camera=(0, -16, 4))
        red, green, blue = tree.transpose(2, 0, 1)
        return ((red > 150) & (red > green + 15) & (blue > green - 12)).sum()

    assert pink(0.3) > 1000 > 20 * pink("summer")


def test_evergreens_are_unmoved_by_the_season():
    summer, winter = crown("pine", "season=summer"), crown("pine", "season=winter")
    assert len(summer) > 500
    assert np.array_equal(summer, winter)


def test_the_shadow_falls_away_from_the_sun_and_night_is_dark():
    def shadow_column(hour):
        tree, empty = shoot("oak", f"time={hour}", camera=(0, -40, 16))
        return np.nonzero((empty - tree).sum(axis=2)[150:] > 40)[1].mean()

    assert shadow_column(9) < 100 < 140 < shadow_column(15)
    assert shoot("oak", "time=0")[0].mean() < 0.4 * shoot("oak", "time=12")[0].mean()


def test_grass_covers_the_ground_and_leaves_the_sky():
    (bare, _), (grassy, _) = (shoot("oak", f"cover.grass={grass}", camera=(0, -30, 1.7)) for grass in (0, 1))
    assert differs(bare, grassy)[200:].mean() > 0.3
    assert not differs(bare, grassy)[SKY].any()


def test_a_backdrop_replaces_sky_and_ground():
    _, empty = shoot("potted")
    assert np.ptp(empty, axis=1).max() <= 1
    assert empty[0, 0, 2] > empty[0, 0, 0] + 60
    assert empty[-1, 0, 0] > empty[-1, 0, 2]


def test_camera_facing_leaves_are_as_wide_from_every_side(tmp_path):
    def areas(facing):
        path = tmp_path / f"{facing}.yaml"
        path.write_text(f"axiom: f(9) L\norgans: {{L: {{sprite: leaf-plain, size: 7, facing: {facing}}}}}")
        views = ((0, -30, 6), (30, 0, 6))
        return [differs(*shoot(str(path), "wind.strength=0", camera=view))[SKY].sum() for view in views]

    front, side = areas("camera")
    assert side == pytest.approx(front, rel=0.1)
    front, side = areas("turtle")
    assert side < 0.1 * front
