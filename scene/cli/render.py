"""`lindenwood render`"""

import json
from argparse import Namespace

from tqdm import tqdm

from lsystem.errors import InputError, Place
from lsystem.files import write_png, write_whole
from lsystem.limits import ANIMATION_PIXELS

from ..plants.sources import SpeciesSource
from ..render.shots import forest_shot, gif, tree_shot
from ..render.svg import skeleton_svg
from .hints import suggest_like
from .sources import load_forest, load_tree, names_forest

_ANIMATION_FRAMES = 36


def run(arguments: Namespace) -> None:
    output, animated = arguments.output, arguments.output.suffix.lower() == ".gif"
    if not animated and (arguments.animate or output.suffix.lower() not in (".png", ".svg")):
        advice = "a picture is a .png or an .svg, and an animation a .gif; change the ending"
        raise InputError(Place(str(output)), advice)
    size = arguments.size or ((480, 480) if animated else (1280, 720))
    if output.suffix.lower() == ".svg":
        _write_svg(arguments, size)
        return
    frames = arguments.frames or (_ANIMATION_FRAMES if animated else 1)
    if animated:
        fitting = ANIMATION_PIXELS.value // (size[0] * size[1])
        ANIMATION_PIXELS.check(
            frames * size[0] * size[1], Place("--frames"), f"{fitting} frames of this size fit"
        )

    kind = arguments.animate or "turntable"
    if names_forest(arguments):
        forest = load_forest(arguments)
        sources, opening = forest.sources, forest_shot(forest, size)
    else:
        source, seed, scene = load_tree(arguments)
        sources = [source]
        opening = tree_shot(source, seed, scene, size, turning=animated and kind == "turntable")
    with opening as shot:
        if animated:
            pictures = shot.animation(kind, frames)
            write_whole(output, gif(list(tqdm(pictures, total=frames, unit="frame", disable=None))))
        else:
            write_png(output, shot.picture())
        if arguments.json:
            print(json.dumps(shot.measure(1 if animated else frames)))
    suggest_like(sources)


def _write_svg(arguments: Namespace, size: tuple[int, int]) -> None:
    place = Place(str(arguments.output))
    source, seed, scene = (None, 0, None) if names_forest(arguments) else load_tree(arguments)
    if not isinstance(source, SpeciesSource) or scene is None:
        raise InputError(
            place, "an .svg shows the skeleton of one species; for a forest or a bake, use a .png"
        )
    if arguments.json or arguments.frames or "camera" in scene.data:
        raise InputError(place, "an .svg has no camera and no frames; leave those flags out, or use a .png")
    write_whole(arguments.output, skeleton_svg(source.species.grow(seed), size).encode())
