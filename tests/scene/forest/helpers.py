import time

import numpy as np
import panda3d.core as p3d

from lsystem.scene.panda.geoms import make_geom
from lsystem.scene.world.ground import grid_triangles

SIZE = (160, 100)
POST = """axiom: F(3) F(3) [&(70) F(2) L] /(120) [&(70) F(2) L] /(120) [&(70) F(2) L] F(2) L
width: [0.5, 0.7]
organs: {L: {sprite: leaf-oak, size: 3, autumn: orange}}
"""
STILL = "wind: 0\nclouds: 0\ncover: {grass: 0, ferns: 0, flowers: 0}\n"


def positions(forest):
    return np.array([tree["position"] for tree in forest.trees()])


def pixels(image):
    return np.asarray(image).astype(int)


def differs(first, second, by=24):
    return np.abs(first - second).sum(axis=2) > by


def sheet(height, reach=40, cells=20):
    """A square model with that height over each (x, y)."""
    x, y = np.dstack(np.meshgrid(*[np.linspace(-reach, reach, cells + 1)] * 2)).reshape(-1, 2).T
    node = p3d.GeomNode("level")
    points = np.column_stack([x, y, height(x, y) + 0 * x]).astype(np.float32)
    node.add_geom(make_geom(grid_triangles(cells), vertex=points))
    return p3d.NodePath(node)


class Game:
    """A scene and a frame loop of someone else's."""

    def __init__(self, screen):
        self.screen, self.root, self.camera, self.forests = screen, screen.root, screen.camera, []

    def attach(self, forest, parent=None, **options):
        self.forests.append(forest)
        return forest.attach(parent or self.root, self.camera, **options)

    def look(self, eye, target):
        self.camera.set_pos(*eye)
        self.camera.look_at(*target)

    def step(self):
        p3d.ClockObject.get_global_clock().tick()
        p3d.AsyncTaskManager.get_global_ptr().poll()

    def until(self, condition):
        deadline = time.monotonic() + 30
        while not condition():
            assert time.monotonic() < deadline
            self.step()
            time.sleep(0.002)

    def picture(self):
        self.step()
        return pixels(self.screen.picture())

    def hits(self, solid, parent=None, mask=None):
        """What a collision solid touches, nearest first."""
        self.step()
        node = p3d.CollisionNode("probe")
        node.add_solid(solid)
        node.set_into_collide_mask(0)
        node.set_from_collide_mask(mask or node.get_from_collide_mask())
        probe = (parent or self.root).attach_new_node(node)
        traverser, queue = p3d.CollisionTraverser(), p3d.CollisionHandlerQueue()
        traverser.add_collider(probe, queue)
        traverser.traverse(self.root)
        queue.sort_entries()
        probe.detach_node()
        return list(queue.entries)
