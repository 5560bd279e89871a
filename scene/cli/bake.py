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

from ..export.bake import check_output
from ..export.batch import Batch, bake_many
from ..export.forest import write_forest
from ..export.layout import Layout
from ..export.options import Options, check_folder
from ..export.tree import write_plant
from ..plants.sources import SpeciesSource
from .sources import already_baked, load_forest, load_tree, names_forest


def run(arguments: Namespace) -> int | None:
    output, is_forest = arguments.output, names_forest(arguments)
    options = Options(**{key: getattr(arguments, key) for key in Options.model_fields.keys() - {"season"}})
    if arguments.count and not options.split:
        TREES.check(arguments.count, Place("--count"), "bake fewer")
        check_folder(output, "--count")
    else:
        check_output(output, options, is_forest)
    if is_forest:
        _bake_forest(arguments, options)
        return None
    tree_source, seed, scene = load_tree(arguments)
    if not isinstance(tree_source, SpeciesSource):
        raise already_baked(arguments)
    options = options.model_copy(update={"season": scene.validate(SceneSettings).season})
    (plant,) = tree_source.plants([seed])  # mistakes and warnings come once, and before the wait
    if arguments.count:
        return _bake_batch(arguments, tree_source.species, range(seed, seed + arguments.count), options)
    write_plant(plant, output, options)
    print(f"wrote {output} ({_size(output)})")
    return None


def _bake_forest(arguments: Namespace, options: Options) -> None:
    if arguments.count:
        raise InputError(Place("--count"), "a forest bakes to one file; name a species, or leave --count out")
    forest, output = load_forest(arguments), arguments.output
    layout = Layout(forest.plan, options.model_copy(update={"season": forest.settings.season}))
    with tqdm(total=len(layout.names), unit="tree", disable=None, leave=False) as bar:
        layout.on_grown = bar.update
        write_forest(layout, output)
    counts = f"{len(layout.trees)} trees, {len({tree.plant for tree in layout.trees})} of them distinct"
    counts += f", and {len(layout.undergrowth)} shrubs, logs and rocks" * bool(layout.undergrowth)
    print(f"wrote {output}{'' if options.split else f' ({_size(output)})'}: {counts}")


def _bake_batch(arguments: Namespace, species: Species, seeds: range, options: Options) -> int | None:
    folder = arguments.output
    batch = Batch(species.document, folder, options)
    baked = 0

    def count(more: int) -> None:
        nonlocal baked
        baked += more
        bar.update(more)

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
