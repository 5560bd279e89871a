import numpy as np
import panda3d.core as p3d
import pytest

from lsystem.scene import Forest
from lsystem.scene.panda.display import Offscreen, load_in_view
from lsystem.scene.render.shots import forest_shot
from lsystem.scene.world.quality import QUALITIES

SIZE = (200, 120)


def pixels(image):
    return np.asarray(image).astype(int)


def fade_of(node):
    fade = node.get_shader_input("fade")  # kept while its vector is read
    return fade.get_vector().x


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
        shot.scene.grove.set_growth(0, 0.9999)  # a growing tree is a mesh at any distance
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
        fades = []
        for frame in range(1, 30):
            shot.scene.update(frame / 30)
            fades.append([fade_of(node) for node in shot.scene.grove.root.children])
    shared = [sorted(fade) for fade in fades if len(fade) == 2]
    assert len(shared) > 8
    assert all(coarse == pytest.approx(fine - 1) for coarse, fine in shared)
    assert fades[-1] == [0]


def test_near_trees_come_first_on_loading_and_in_a_new_season():
    forest = Forest.load("birch", overrides=["trees=40", "quality=low"])
    with forest_shot(forest, SIZE) as shot:
        live = shot.scene
        shot.screen.camera.set_pos(*shot.eye)
        while live.grove is None:
            live._build_some()
        assert live.grove.root.get_num_children() and len(live.plants) < 10
        summer, former = shot.picture(), live.grove
        live.apply(forest.settings.model_copy(update={"season": 1.0}))
        while live.grove is former:
            live._build_some()
        assert live.progress < 0.45
        assert shot.picture() != summer
        assert len(shot.screen.root.find_all_matches("**/impostors")) == 1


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
