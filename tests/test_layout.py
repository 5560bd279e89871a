import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name

from lsystem.library import ROOT


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module or ""


# A package imports only its own row and the rows before it.
LAYERS = [
    "lsystem.arrays lsystem.chance lsystem.errors lsystem.files lsystem.library lsystem.limits "
    "lsystem.skeleton",
    "lsystem.settings lsystem.grammar",
    "lsystem.rewriting lsystem.turtle lsystem.shaping",
    "lsystem.meshing",
    "lsystem.reading",
    "lsystem.planting",
    "lsystem.species",
    "lsystem",
    "scene.panda",
    "scene.plants",
    "scene.world",
    "scene.forest",
    "scene.export scene.render",
    "scene.app scene.cli",
    "scene",
]
LAYER_OF = {package: row for row, packages in enumerate(LAYERS) for package in packages.split()}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for top in ("lsystem", "scene")
    for path in (ROOT / top).rglob("*.py")
}


def ours_imported_by(module):
    """Wherever the import stands: in a function or under TYPE_CHECKING too."""
    path = MODULES[module]
    package = module if path.name == "__init__.py" else module.rpartition(".")[0]
    found = set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            found |= {name if (name := f"{base}.{each.name}") in MODULES else base for each in node.names}
    return found & MODULES.keys()


def layer(module):
    return LAYER_OF[".".join(module.split(".")[:2])]


def test_every_import_goes_down_the_layers():
    upward = [(own, other) for own in MODULES for other in ours_imported_by(own) if layer(other) > layer(own)]
    assert upward == []


def test_no_modules_import_each_other():
    order = list(TopologicalSorter({module: ours_imported_by(module) for module in MODULES}).static_order())
    assert order.index("lsystem.arrays") < order.index("scene.cli.bake")


def test_nothing_lies_loose_in_scene():
    assert [path.name for path in (ROOT / "scene").glob("*.py")] == ["__init__.py"]


def python(code):
    return subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True)


def test_lsystem_never_imports_panda3d():
    names = {
        part
        for path in (ROOT / "lsystem").rglob("*.py")
        for name in imported(path)
        for part in name.split(".")
    }
    assert "numpy" in names
    assert not names & {"panda3d", "direct", "gltf", "scene"}
    grown = python("import sys, lsystem; lsystem.load_species('oak').grow(); print('panda3d' in sys.modules)")
    assert grown.stdout == "False\n"


def test_importing_and_growing_change_no_setting_and_open_nothing():
    result = python(
        "import builtins, panda3d.core as p3d\n"
        "pages = p3d.ConfigPageManager.get_global_ptr().get_num_explicit_pages\n"
        "before = pages()\n"
        "import lsystem\n"
        "from lsystem.scene import Forest, add_wind, tree_node\n"
        "add_wind(tree_node(lsystem.load_species('blossom').grow()))\n"
        "Forest.load('default')\n"
        "windows = p3d.GraphicsEngine.get_global_ptr().get_num_windows()\n"
        "print(pages() - before, windows, hasattr(builtins, 'base'))"
    )
    assert (result.stdout, result.stderr) == ("0 0 False\n", "")
