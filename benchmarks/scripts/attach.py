"""Prints the seconds that `attach(wait=True)` takes in a new process, with `Forest.load`."""

import sys
import time

import _screen as screen

from lsystem.scene import Forest

start = time.perf_counter()
forest = Forest.load(sys.argv[1], overrides=sys.argv[2:])
screen.camera.set_z(forest.height_at(0, 0) + 1.7)
forest.attach(screen.root, screen.camera)
print(time.perf_counter() - start)
