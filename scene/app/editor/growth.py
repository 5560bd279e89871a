"""The editor's slow jobs. None of them touches the window's scene graph."""

import time
from dataclasses import dataclass
from pathlib import Path

from lsystem import Species, Tree
from lsystem.meshing.detail import TRIANGLE_SHARES
from lsystem.meshing.levels import Levels
from lsystem.meshing.look import Look
from lsystem.meshing.mesh import Mesh
from lsystem.reading import parse_document

from ...export.options import Options
from ...export.tree import write_plant
from ...plants.plant import GrownPlant
from ...render.drawings import Pose, inked, pose_of

WORD_START = 600
"""Modules of the word that are spelled out."""


@dataclass(frozen=True)
class Request:
    """All that decides which meshes are shown."""

    species: Species
    seed: int
    season: float
    level: int
    most_triangles: int
    pixels: tuple[int, int]
    """The size of the picture, in which a drawing's lines must be seen."""


@dataclass(frozen=True)
class Grown:
    request: Request
    tree: Tree
    meshes: list[Mesh]
    pose: Pose
    level: int
    """Coarser than requested, if that would have been too many triangles to draw smoothly."""
    word: str
    seconds: float


def grow(request: Request, look: Look) -> Grown:
    start = time.perf_counter()
    tree = request.species.grow(request.seed)
    pose = pose_of(tree)
    levels = Levels(*inked(tree, look, pose, request.pixels), request.season, tree.check_triangles)
    # A coarser level leaves out thin branches, and a drawing has to be whole.
    level, triangles = request.level, 0 if pose.is_drawing else levels.triangles
    while level + 1 < len(TRIANGLE_SHARES) and triangles * TRIANGLE_SHARES[level] > request.most_triangles:
        level += 1
    meshes = levels.meshes(level)
    seconds = time.perf_counter() - start
    return Grown(
        request, tree, meshes, pose, level, request.species.derive(request.seed, most=WORD_START), seconds
    )


def bake(text: str, file: str, folder: Path, seed: int, season: float, path: Path) -> Path:
    """For a process of its own: baking draws impostors, which would stall the window."""
    tree = Species(parse_document(text, file, folder)).grow(seed)
    write_plant(GrownPlant(tree), path, Options(season=season))
    return path
