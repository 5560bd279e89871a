"""`lindenwood render`"""

import json
from argparse import Namespace

from tqdm import tqdm

from lsystem.errors import InputError, Place
from lsystem.files import write_png, write_whole
from lsystem.limits import ANIMATION_PIXELS

from ..render.shots import forest_shot, gif, tree_shot
from .sources import load_forest, load_tree, names_forest

_ANIMATION_FRAMES = 36


def run(arguments: Namespace) -> None:
    output, animated = arguments.output, arguments.output.suffix.lower() == ".gif"
    if not animated and (arguments.animate or output.suffix.lower() != ".png"):
        raise InputError(Place(str(output)), "a picture is a .png and an animation a .gif; change the ending")
    size = arguments.size or ((480, 480) if animated else (1280, 720))
    frames = arguments.frames or (_ANIMATION_FRAMES if animated else 1)
    if animated:
        fitting = ANIMATION_PIXELS.value // (size[0] * size[1])
        ANIMATION_PIXELS.check(
            frames * size[0] * size[1], Place("--frames"), f"{fitting} frames of this size fit"
        )

    opening = (
        forest_shot(load_forest(arguments), size)
        if names_forest(arguments)
        else tree_shot(*load_tree(arguments), size)
    )
    with opening as shot:
        if animated:
            pictures = shot.animation(arguments.animate or "turntable", frames)
            write_whole(output, gif(list(tqdm(pictures, total=frames, unit="frame", disable=None))))
        else:
            write_png(output, shot.picture())
        if arguments.json:
            print(json.dumps(shot.measure(1 if animated else frames)))
