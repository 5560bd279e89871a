"""The commands and their flags."""

import argparse
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from lsystem import __version__

_EXAMPLES = """examples:
  lindenwood                                 walk and fly in the default forest
  lindenwood forest birch --trees 5000       a forest of one species
  lindenwood edit oak                        design a tree
  lindenwood bake oak --seed 7 -o oak.bam    a tree for your game
  lindenwood render willow -o willow.png --set season=autumn
  lindenwood forest pasted.txt --like oak    any grammar, as a wood of real trees
  lindenwood derive koch --iterations 2

SOURCE is a bundled name (see `lindenwood list`) or the path of a species file, a forest file or a bake."""
_LARGEST_PICTURE = 8192


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}; see `{self.prog} --help`\n")


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d+)[x×](\d+)", text.lower())
    if not match or not all(0 < int(side) <= _LARGEST_PICTURE for side in match.groups()):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a size such as 1280x720, up to {_LARGEST_PICTURE} a side"
        )
    return int(match[1]), int(match[2])


def _point(text: str) -> str:
    try:
        x, y, z = map(float, text.split(","))
    except ValueError:
        x = y = z = math.nan
    if not math.isfinite(x + y + z):
        raise argparse.ArgumentTypeError(f"{text!r} is not a point such as 0,-20,1.7")
    return f"[{x}, {y}, {z}]"


class _Sets(argparse.Action):
    """A flag that is short for `--set KEY=VALUE`, where `const` is the key."""

    def __call__(
        self, parser: Any, namespace: argparse.Namespace, values: Any, option: str | None = None
    ) -> None:
        namespace.overrides = [*namespace.overrides, f"{self.const}={values}"]


def _shortcut(
    parser: argparse.ArgumentParser, flag: str, key: str, metavar: str, about: str, **more: Any
) -> None:
    about = f"{about} (--set {key}=...)"
    parser.add_argument(flag, action=_Sets, const=key, dest="overrides", metavar=metavar, help=about, **more)


def build_parser() -> argparse.ArgumentParser:
    layout = argparse.RawDescriptionHelpFormatter
    about = "Grows trees from L-systems, plants forests of them, and bakes them for Panda3D games."
    parser = _Parser(prog="lindenwood", description=about, epilog=_EXAMPLES, formatter_class=layout)
    parser.add_argument("--version", action="version", version=f"lindenwood {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, about: str, example: str, default: str | None = None) -> argparse.ArgumentParser:
        epilog = f"example:\n  lindenwood {name} {example}"
        sub = commands.add_parser(name, help=about, description=about, epilog=epilog, formatter_class=layout)
        source: dict[str, Any] = {"nargs": "?", "default": default} if default else {}
        sub.add_argument("source", metavar="SOURCE", help="a bundled name, or the path of a file", **source)
        sub.add_argument(
            "--seed", type=int, metavar="N", help="which tree or forest; the same seed gives the same"
        )
        about_set = "change a setting, as in --set organs.L.size=2; may be repeated"
        sub.add_argument(
            "--set", action="append", dest="overrides", default=[], metavar="KEY=VALUE", help=about_set
        )
        _shortcut(sub, "--iterations", "iterations", "N", "steps of rewriting")
        _shortcut(sub, "--trees", "trees", "N|endless", "plant a forest of this many")
        _shortcut(sub, "--like", "like", "SPECIES", "dress a bare grammar as this species")
        _shortcut(sub, "--dialect", "dialect", "NAME", "fractint, cpfg, lpy, houdini or lindenwood")
        _shortcut(sub, "--entry", "entry", "NAME", "one entry of a Fractint file")
        return sub

    forest = command(
        "forest", "open a forest to walk and fly in (the default)", "blossoms --seed 3", "default"
    )
    edit = command("edit", "open the live editor", "oak", "oak")
    for window in (forest, edit):
        window.add_argument("--size", type=_size, metavar="WxH", help="of the window")
        window.add_argument(
            "--full-resolution", action="store_true", help="never draw the scene coarser to keep it moving"
        )

    bake = command("bake", "write a tree or a forest as .bam or .glb", "oak -o trees --count 50")
    bake.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="OUT",
        help="a .bam, .bam.pz or .glb; with --count or --split, a folder",
    )
    bake.add_argument(
        "--count", type=_positive, metavar="N", help="bake this many, with seeds counting up from --seed"
    )
    bake.add_argument(
        "--jobs", type=_positive, metavar="J", help="processes to bake with (default: all cores)"
    )
    bake.add_argument(
        "--format", choices=("bam", "bam.pz", "glb"), help="with --count or --split (default: bam)"
    )
    _shortcut(bake, "--season", "season", "SEASON", "spring, summer, autumn, winter, or 0 to 1")
    bake.add_argument("--no-lod", dest="lod", action="store_false", help="full detail alone")
    bake.add_argument("--no-collision", dest="collision", action="store_false", help="nothing to bump into")
    bake.add_argument(
        "--level",
        type=int,
        choices=range(4),
        metavar="N",
        help="this level of detail alone, from 0 (full; a .glb's default) to 3 (the impostor)",
    )
    bake.add_argument(
        "--shared-textures", action="store_true", help="keep textures in a folder beside the files"
    )
    bake.add_argument("--linear", action="store_true", help="colors of a .bam for simplepbr and its like")

    bake.add_argument(
        "--texture-size", type=_positive, metavar="PIXELS", help="scale down textures with a longer side"
    )
    bake.add_argument(
        "--split", action="store_true", help="for a forest: a folder with each distinct tree, and trees.json"
    )

    render = command(
        "render", "draw a picture or an animation, without a window", "oak -o oak.gif --animate growth"
    )
    render.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT", help="a .png, an .svg or a .gif"
    )
    render.add_argument("--size", type=_size, metavar="WxH", help="default: 1280x720, and 480x480 for a .gif")
    render.add_argument(
        "--frames", type=_positive, metavar="N", help="frames to time for --json, or in a .gif"
    )
    render.add_argument(
        "--json", action="store_true", help="print the time, triangles and draw calls of a frame"
    )
    render.add_argument("--animate", choices=("turntable", "growth", "wind"), help="what a .gif shows")
    _shortcut(render, "--camera", "camera.position", "X,Y,Z", "where the camera is", type=_point)
    _shortcut(render, "--look-at", "camera.look_at", "X,Y,Z", "the middle of the picture", type=_point)

    command("derive", "print the word that the rules make", "koch --iterations 2")
    inspect = command("inspect", "print the figures of a tree, a forest or a bake", "oak --json")
    inspect.add_argument("--json", action="store_true", help="as JSON")
    inspect.add_argument("--species", action="store_true", help="print the species file inside a baked tree")
    convert = command("convert", "write any grammar as a clean species file", "plants.l -o plant.yaml")
    convert.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help="a .yaml")

    listing = commands.add_parser("list", help="name the bundled species and forests, or a file's entries")
    listing.add_argument("source", nargs="?", metavar="FILE", help="a Fractint file")
    return parser


def parse_arguments(words: Sequence[str]) -> argparse.Namespace:
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words = ["forest", *words]
    joined: list[str] = []
    for word in words:  # argparse would take the point in `--camera -5,0,2` for a flag
        if joined and joined[-1] in ("--camera", "--look-at"):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return build_parser().parse_args(joined)
