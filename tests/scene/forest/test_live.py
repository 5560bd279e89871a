import numpy as np
import panda3d.core as p3d
import pytest

from lsystem.scene import Forest
from lsystem.scene.forest import cache
from lsystem.scene.panda.display import Offscreen, load_in_view
from lsystem.scene.render.shots import forest_shot
from lsystem.scene.world.quality import QUALITIES
from tests.scene.forest.helpers import STILL, differs, pixels

SIZE = (200, 120)


def test_attach_then_detach_leaves_nothing_behind():
    tasks, engine = p3d.AsyncTaskManager.get_global_ptr(), p3d.GraphicsEngine.get_global_ptr()
    forest = Forest.load("blossoms", overrides=["trees=12", "quality=medium"])
    with Offscreen(SIZE, QUALITIES["low"].multisamples) as screen:

        def census():
            nodes = screen.root.find_all_matches("**").get_num_paths()
            return nodes, tasks.get_num_tasks(), engine.get_num_windows(), screen.root.get_state()

        screen.camera.set_pos(0, -40, 4)
        before, empty = census(), pixels(screen.picture())
        forest.attach(screen.root, screen.camera)
        tasks.poll()
        assert forest.progress == 1
        assert np.abs(pixels(screen.picture()) - empty).mean() > 20
        forest.detach()
        assert census() == before
        assert (pixels(screen.picture()) == empty).all()


def test_a_forest_under_a_moved_node_looks_the_same():
    def view(position, heading):
        forest = Forest.load(
            "blossoms", overrides=["trees=12", "quality=medium", "wind.strength=0", "clouds=0"]
        )
        with Offscreen(SIZE, QUALITIES["low"].multisamples) as screen:
            holder = screen.root.attach_new_node("level")
            holder.set_pos_hpr(position, (heading, 0, 0))
            screen.camera.set_pos_hpr(holder, (0, -40, 4), (0, 0, 0))
            forest.attach(holder, screen.camera)
            picture = pixels(screen.picture())
            forest.detach()
        return picture

    assert np.abs(view((0, 0, 0), 0) - view((50, 20, 7), 70)).mean() < 0.1


@pytest.mark.parametrize(("quality", "most_triangles"), [("low", 250_000), ("high", 2_000_000)])
def test_a_hundred_thousand_trees_stay_within_the_budget(quality, most_triangles):
    overrides = ["trees=100000", "area=60", "variants=1", "clearing=0", f"quality={quality}"]
    with forest_shot(Forest.load("default", overrides=overrides), (160, 90)) as shot:
        for eye in ((0, 0, 2), (300, 200, 25), (0, 0, 300)):
            shot.eye = np.add(eye, (0, 0, shot.scene.environment.land.height(*eye[:2])))
            shot.target = np.add(shot.eye, (30, 100, -eye[2] / 3))
            shot.aim()
            load = load_in_view(shot.screen.root, shot.screen.camera)
            assert 20_000 < load.triangles <= most_triangles
            assert load.draw_calls <= 300


@pytest.mark.parametrize("season", ["summer", "autumn"])
def test_impostors_match_the_trees_that_they_stand_for(season):
    overrides = [
        "trees=1",
        "radius=0.01",
        "terrain.height=0",
        "cover.grass=0",
        "cover.ferns=0",
        "cover.flowers=0",
    ]
    overrides += ["wind.strength=0", "clouds=0", "camera.fov=14", "quality=medium", f"season={season}"]
    with forest_shot(Forest.load("oak", overrides=overrides), (160, 160)) as shot:
        shot.target = np.array([0, 0, 9.0])
        shot.eye = np.array([20, -110, 2.0])
        far = pixels(shot.picture())
        shot.scene.set_growth(0, 0.9999)  # a growing tree is a mesh at any distance
        near = pixels(shot.picture())
        shot.scene.environment.casters.hide()
        sky = pixels(shot.picture())
    crowns = [picture[:120][np.abs(picture - sky)[:120].sum(axis=2) > 40] for picture in (near, far)]
    assert (near != far).any()
    assert len(crowns[1]) == pytest.approx(len(crowns[0]), rel=0.2)
    assert crowns[1].mean(axis=0) == pytest.approx(crowns[0].mean(axis=0), abs=16)


def test_a_change_of_detail_is_spread_over_frames():
    overrides = ["trees=1", "radius=0.01", "terrain.height=0", "quality=low"]
    with forest_shot(Forest.load("oak", overrides=overrides), SIZE) as shot:
        shot.target, shot.eye = np.array([0, 0, 8.0]), np.array([0, -5, 2.0])
        shot.aim()
        shot.screen.camera.set_y(-24)
        while shot.scene.environment.build_some():
            pass
        fades = []
        for _ in range(30):
            shot.scene.dissolves.advance(1 / 30)
            fades.append([node.get_python_tag("fade")[0] for node in shot.scene.dissolves.root.children])
    shared = [sorted(fade) for fade in fades if len(fade) == 2]
    assert len(shared) > 8
    assert all(coarse == pytest.approx(fine - 1) for coarse, fine in shared)
    assert fades[-1] == [0]


def test_a_lower_resolution_gets_fewer_triangles_and_a_full_one_gets_them_back(forest, game):
    wood = forest("species: birch\ntrees: 400\nvariants: 1\nquality: low\n" + STILL)
    game.attach(wood)
    loads = []
    for scale in (1, 0.25, 1):
        wood.live.set_resolution(scale)
        wood.live.settle()
        loads.append(load_in_view(wood.live.dissolves.root, game.camera).triangles)
    assert loads[1] < 0.75 * loads[0] and loads[2] == loads[0]


def test_near_trees_come_first(forest, game, monkeypatch):
    wood = forest("species: post.yaml\ntrees: 200\nquality: low")
    live, shown = wood.show(game.root, game.camera), []
    monkeypatch.setattr(
        live.dissolves, "show", lambda tree, pose, ring: shown.append(np.hypot(*pose.foot[:2]))
    )
    live.settle()
    wood.detach()
    assert shown[0] < 8 and np.mean(shown[:10]) < 0.6 * np.mean(shown[-10:])


def test_the_cache_forgets_the_least_recently_used(forest, game, monkeypatch):
    monkeypatch.setattr(cache, "_KEPT_PLANTS", 2)
    wood = forest("species: post.yaml\ntrees: 0\nquality: low")
    environment = wood.show(game.root, game.camera).environment
    game.forests.append(wood)
    first, second, third = (cache.Variant(0, seed) for seed in range(3))
    triangles = wood.sources[0].typical.measure(0.3).triangles[0] + 100
    monkeypatch.setattr(cache, "_KEPT_TRIANGLES", 2.5 * triangles)
    kept = cache.PlantCache(wood.sources, environment)
    for variant in (first, second, first, third):
        kept.plant(variant)
        kept.node(variant, 0, 0.3)
    assert [kept.has_node(each, 0, 0.3) for each in (first, second, third)] == [True, False, True]
    assert kept.grown == 3
    kept.plant(second)
    assert kept.grown == 4


def test_water_mirrors_the_trees_on_its_shore(forest, game):
    text = (
        "species: post.yaml\ntrees: 0\nplace: [{species: post.yaml, position: [0, 12], scale: 2}]\nwater: 0\n"
    )
    wood = forest(text + STILL, "quality=medium", ground=lambda x, y: 0.3 * (y - 10))
    game.look((0, -40, 3), (0, 12, 0))
    game.attach(wood)
    mirrored = pixels(game.screen.picture())  # with no step of time, which would move the ripples
    wood.remove_tree(0)
    rows, columns = np.nonzero(differs(pixels(game.screen.picture()), mirrored))
    assert (rows > 60).sum() > 0.25 * (rows < 45).sum() > 20
    assert columns[rows > 60].mean() == pytest.approx(columns[rows < 45].mean(), abs=8)  # ripples


def test_logs_and_rocks_are_drawn_and_solid_and_ferns_give_way(forest, game):
    wood = forest("species: post.yaml\nrocks: 1\ndeadwood: 1\nunderstory: {fern: 9}\nquality: low\n" + STILL)
    undergrowth = wood.plan.undergrowth
    plants = undergrowth.near(np.zeros(2), 40)
    names = [wood.sources[undergrowth.variants[each].species].name for each in plants.variant]
    game.attach(wood, collision=True)
    for name in ("log", "boulder", "fern"):
        foot = plants.foot[names.index(name)]
        game.look(foot + np.array([0, -4, 3]), foot)
        wood.live.settle()
        touched = [hit.get_into_node().name for hit in game.hits(p3d.CollisionSphere(*foot, 0.25))]
        assert ("trunk" in touched) == (name != "fern")
        drawn, layer = game.picture(), game.root.find("**/undergrowth")
        layer.hide()
        assert differs(game.picture(), drawn, 10)[35:60, 65:95].mean() > 0.15
        layer.show()


def test_a_games_see_through_node_shows_the_ground_behind_it():
    with forest_shot(Forest.load("birch", overrides=["trees=0", "quality=low"]), SIZE) as shot:
        bare = pixels(shot.picture())
        maker = p3d.CardMaker("glass")
        maker.set_frame(-1, 1, -1, 1)
        glass = shot.screen.camera.attach_new_node(maker.generate())
        glass.set_y(0.5)
        glass.set_color(1, 1, 1, 0.5)
        glass.set_transparency(p3d.TransparencyAttrib.M_alpha)
        assert np.abs(pixels(shot.picture()) - (bare + 255) / 2).max() <= 2


def test_the_ground_has_no_cracks_where_its_squares_meet(forest, game):
    game.screen.output.set_clear_color((1, 0, 1, 1))
    game.look((0, 0, 900), (0, 1300, 0))
    text = "species: post.yaml\ntrees: 0\nquality: low\nterrain: {height: 200, horizon: 1500}\n"
    game.attach(forest(text + STILL), sky=False)
    assert not (game.picture() == (255, 0, 255)).all(axis=2)[10:].any()
