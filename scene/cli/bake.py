"""`lindenwood bake`"""

import sys
from argparse import Namespace
from concurrent.futures import BrokenExecutor
from pathlib import Path

from tqdm import tqdm

from lsystem import Species
from lsystem.errors import InputError, Place
from lsystem.limits import TREES
from lsystem.settings.forest import SceneSettings

from ..export.batch import Batch, bake_many
from ..export.forest import ENDLESS, lightened, write_forest
from ..export.options import Options, is_glb
from ..export.tree import write_tree
from ..plants.sources import SpeciesSource
from .sources import already_baked, load_forest, load_tree, names_forest


def run(arguments: Namespace) -> int | None:
    output = arguments.output
    _check_output(arguments)
    if names_forest(arguments):
        _bake_forest(arguments)
        return None
    tree_source, seed, scene = load_tree(arguments)
    if not isinstance(tree_source, SpeciesSource):
        raise already_baked(arguments)
    options = _options(arguments, scene.validate(SceneSettings))
    if arguments.count:
        tree_source.plants([seed])  # mistakes and warnings come once, and before the wait
        return _bake_batch(arguments, tree_source.species, range(seed, seed + arguments.count), options)
    write_tree(tree_source.species.grow(seed), output, options)
    print(f"wrote {output} ({_size(output)})")
    return None


def _check_output(arguments: Namespace) -> None:
    output, place = arguments.output, Place(str(arguments.output))
    if arguments.count:
        TREES.check(arguments.count, Place("--count"), "bake fewer")
        if output.suffix.lower() in (".bam", ".glb"):
            raise InputError(place, "--count fills a folder; name one, and choose the format with --format")
    elif arguments.format not in (None, "glb" if is_glb(output) else "bam"):
        raise InputError(place, f"--format {arguments.format} disagrees with this ending; leave the flag out")


def _options(arguments: Namespace, scene: SceneSettings) -> Options:
    level = 0 if arguments.level is None and not arguments.lod else arguments.level
    return Options(scene.season, level, arguments.collision, arguments.shared_textures, arguments.linear)


def _bake_forest(arguments: Namespace) -> None:
    if arguments.count:
        raise InputError(Place("--count"), "a forest bakes to one file; name a species, or leave --count out")
    forest, output = lightened(load_forest(arguments)), arguments.output
    distinct = len(forest.plan.layout(ENDLESS)[0])
    with tqdm(total=distinct, unit="tree", disable=None, leave=False) as bar:
        write_forest(forest, output, _options(arguments, forest.settings), bar.update)
    print(
        f"wrote {output} ({_size(output)}): {len(forest.plan.all_trees(ENDLESS))} trees, {distinct} of them distinct"
    )


def _bake_batch(arguments: Namespace, species: Species, seeds: range, options: Options) -> int | None:
    folder = arguments.output
    batch = Batch(species.document, folder, f".{arguments.format or 'bam'}", options)
    baked = 0

    def count() -> None:
        nonlocal baked
        baked += 1
        bar.update()

    def progress() -> str:
        return f"{baked} of {len(seeds)} trees were baked into {folder}"

    try:
        with tqdm(total=len(seeds), unit="tree", disable=None) as bar:
            bake_many(batch, seeds, arguments.jobs, count)
    except InputError as error:
        raise InputError(error.place, f"{error.message} ({progress()})") from None
    except KeyboardInterrupt:
        print(f"lindenwood: stopped; {progress()}", file=sys.stderr)
        raise
    except BrokenExecutor:
        print(
            f"lindenwood: a worker died; if memory ran out, use fewer --jobs ({progress()})", file=sys.stderr
        )
        return 1
    print(f"wrote {baked} {'tree' if baked == 1 else 'trees'} into {folder}")
    return None


def _size(path: Path) -> str:
    return f"{path.stat().st_size / 1e6:.1f} MB"
