"""A small game on an island of its own. Arrow keys walk, Space fells the tree ahead, and evening falls.

python examples/island.py
"""

import math
from pathlib import Path

import panda3d.core as p3d
from direct.gui.OnscreenText import OnscreenText
from direct.showbase.ShowBase import ShowBase

from lsystem import load_species
from lsystem.scene import Forest, tree_node

SIDE, SEA = 129, 2.0
NOON_SKY, EVENING_SKY = p3d.Vec4(0.55, 0.72, 0.9, 1), p3d.Vec4(0.85, 0.58, 0.45, 1)
DAY_SECONDS = 90


def make_island() -> p3d.NodePath:
    """Any model would do. This one is a hill of noise, with sand by the sea and grass above."""
    heights, colors = p3d.PNMImage(SIDE, SIDE, 1, 65535), p3d.PNMImage(SIDE, SIDE)
    noise = p3d.StackedPerlinNoise2(40, 40, 4, 2, 0.5, 256, 7)
    for x in range(SIDE):
        for y in range(SIDE):
            height = 1 - (math.hypot(x - 64, y - 64) / 62) ** 2
            height = max(height * (0.7 + 0.4 * noise(x, y)), 0)
            heights.set_gray(x, y, height)
            color = p3d.Vec3(0.7, 0.62, 0.46) if height < 0.3 else p3d.Vec3(0.25, 0.29, 0.15)
            colors.set_xel(x, y, color * (1 + 0.25 * noise(9 * x, 9 * y)))
    terrain = p3d.GeoMipTerrain("island")
    terrain.set_heightfield(heights)
    terrain.set_color_map(colors)
    terrain.set_bruteforce(True)
    terrain.generate()
    island = terrain.get_root().copy_to(base.render)
    island.set_pos_hpr_scale((-64, -64, 0), (0, 0, 0), (1, 1, 9))
    return island


base = ShowBase()
base.disable_mouse()
base.camLens.set_fov(70)
base.camLens.set_near(0.3)
island = make_island()

# Any model or Actor would do as the character too.
player = base.render.attach_new_node("player")
figure = tree_node(load_species(Path(__file__).with_name("woodcutter.yaml")).grow())
figure.reparent_to(player)

# The forest stands on our island, leaves our sky alone, and lights our models.
settings = ["trees=60", "radius=50", "clearing=14", "paths=0", "understory.hazel=0.1", f"water.level={SEA}"]
forest = Forest.load("default", ground=island, overrides=settings)
forest.attach(base.render, base.camera, wait=False, sky=False, collision=True)
forest.light(island)
forest.light(player)

# Trunks are solid to Panda3D's own collisions.
body = player.attach_new_node(p3d.CollisionNode("body"))
body.node().add_solid(p3d.CollisionSphere(0, 0, 0.6, 0.5))
body.node().set_into_collide_mask(p3d.CollideMask.all_off())
pusher = p3d.CollisionHandlerPusher()
pusher.set_horizontal(True)
pusher.add_collider(body, player)
base.cTrav = p3d.CollisionTraverser()
base.cTrav.add_collider(body, pusher)

label = OnscreenText(parent=base.a2dTopLeft, pos=(0.05, -0.1), fg=(1, 1, 1, 1), align=p3d.TextNode.A_left)
held: set[str] = set()
felled: list[str] = []


def chop() -> None:
    ahead = base.render.get_relative_point(player, (0, 1, 0))
    for tree in forest.trees_near(ahead.x, ahead.y, 1.8)[:1]:
        forest.remove_tree(tree["id"])
        felled.append(tree["species"])


def walk(seconds: float) -> None:
    player.set_h(player, 110 * seconds * (("arrow_left" in held) - ("arrow_right" in held)))
    stride = 4 * seconds * (("arrow_up" in held) - ("arrow_down" in held))
    step = base.render.get_relative_point(player, (0, stride, 0))
    if (height := forest.height_at(step.x, step.y)) > SEA:
        player.set_pos(step.x, step.y, height)
    figure.set_r(5 * math.sin(10 * base.clock.frame_time) if stride else 0)


def follow() -> None:
    behind = base.render.get_relative_point(player, (0, -6, 2.6))
    behind.z = max(behind.z, forest.height_at(behind.x, behind.y) + 1)
    base.camera.set_pos(behind)
    base.camera.look_at(player, (0, 4, 1.8))


def update(task: p3d.PythonTask) -> int:
    walk(min(base.clock.dt, 0.1))
    follow()
    evening = min(base.clock.frame_time / DAY_SECONDS, 1)
    forest.set(time=13 + 4.7 * evening)
    base.set_background_color(NOON_SKY + (EVENING_SKY - NOON_SKY) * evening**3)
    label.text = f"Felled: {len(felled)}" if forest.progress == 1 else f"Growing {forest.progress:.0%}"
    return p3d.AsyncTask.DS_cont


for key in ("arrow_up", "arrow_down", "arrow_left", "arrow_right"):
    base.accept(key, held.add, [key])
    base.accept(f"{key}-up", held.discard, [key])
base.accept("space", chop)
base.accept("escape", base.userExit)
base.task_mgr.add(update)
base.run()
