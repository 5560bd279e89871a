import json
import shlex
import shutil

import numpy as np
import panda3d.core as p3d
import pytest
from PIL import Image

from lsystem import InputError, library, load_species
from lsystem.scene import tree_node
from lsystem.scene.cli import main
from lsystem.scene.panda.models import read_scene
from lsystem.scene.plants.baked import read_bake
from tests.lsystem.own_files.pictures import leaf, save
from tests.scene.export.viewing import PBR, coverage_of_levels, play, triangles_under

MAIN_SPECIES = [name for name in library.SPECIES.bundled() if not name.startswith("abop")]
NO_DRAWING = {"__EGL_VENDOR_LIBRARY_FILENAMES": "none.json"}


def test_the_same_seed_gives_the_same_bytes_with_no_display_and_no_opengl(bake, run, tmp_path):
    assert run("bake", "blossom", "--seed", 4, "-o", "other.bam", env=NO_DRAWING).returncode == 0
    theirs = (tmp_path / "other.bam").read_bytes()
    assert bake("a.bam", "blossom", "--seed", 4).read_bytes() == theirs
    assert bake("b.bam", "blossom", "--seed", 5).read_bytes() != theirs


@pytest.mark.parametrize(
    ("flags", "setup"),
    [([], ""), ([], "add_lights()"), ([], PBR), (["--linear"], PBR), (["--shared-textures"], "")],
    ids=["unlit", "lit", "simplepbr", "linear", "shared"],
)
def test_a_moved_bake_shows_bark_leaves_and_flowers_in_bare_panda3d(bake, tmp_path, xvfb, flags, setup):
    bake("made/tree.bam", "blossom", "--seed", 1, *flags)
    moved = shutil.move(tmp_path / "made", tmp_path / "moved é")
    pixels, log = play(moved, xvfb, "tree.bam", setup)
    assert [line for line in log if "Shader" not in line] == []
    red, green, blue = pixels.transpose(2, 0, 1)
    assert ((red > green + 3) & (green > blue))[210:].sum() > 100
    assert ((green > red + 8) & (red > blue + 8)).sum() > 500
    assert (
        min(((a > b + 50) & (a > c + 50)).sum() for a, b, c in ((red, green, blue), (blue, red, green))) > 40
    )


def test_in_a_core_profile_the_documented_line_cuts_leaves_out(bake, tmp_path, xvfb):
    save(tmp_path / "leaf.png", leaf())
    (tmp_path / "card.yaml").write_text("axiom: L\norgans: {L: {sprite: leaf.png, facing: turtle}}")
    bake("a.bam", "card.yaml", "--no-lod")
    ours = f"del sys.modules['lsystem']; sys.path.insert(0, {str(library.ROOT)!r})"
    ours += "; from lsystem.scene import add_wind"
    whole, cut = (
        (play(tmp_path, xvfb, "a.bam", setup, "gl-version 3 2")[0] < 250).any(axis=2).sum()
        for setup in ("", f"{ours}; add_wind(model, strength=0)")
    )
    assert cut / whole == pytest.approx(0.4, abs=0.07)


@pytest.mark.parametrize("name", MAIN_SPECIES)
def test_levels_are_cheap_and_keep_the_outline(name):
    root = tree_node(load_species(name).grow(1), lod=True)
    full, medium, low, impostor = map(triangles_under, root.find("**/+LODNode").children)
    assert (medium <= max(0.4 * full, 500), low <= max(0.1 * full, 300), impostor) == (True, True, 6)
    assert coverage_of_levels(root) == pytest.approx([1, 1, 1], abs=0.15)


def test_flags_turn_levels_and_collision_off(bake):
    def parts(root):
        return [bool(root.find(f"**/+{kind}")) for kind in ("LODNode", "CollisionNode")]

    assert parts(read_scene(bake("a.bam", "palm"))) == [True, True]
    assert parts(read_scene(bake("b.bam", "palm", "--no-lod"))) == [False, True]
    assert parts(read_scene(bake("c.bam", "palm", "--no-collision"))) == [True, False]
    assert parts(tree_node(load_species("palm").grow())) == [False, False]


def test_the_trunk_stops_a_pusher(bake, tmp_path):
    (tmp_path / "pole.yaml").write_text("axiom: FFFF\nwidth: 1")
    root = read_scene(bake("a.bam", "pole.yaml"))
    player = root.attach_new_node(p3d.CollisionNode("player"))
    player.node().add_solid(p3d.CollisionSphere(0, 0, 0, 0.3))
    traverser, pusher = p3d.CollisionTraverser(), p3d.CollisionHandlerPusher()
    pusher.add_collider(player, player)
    traverser.add_collider(player, pusher)
    player.set_pos(0, -3, 0.6)
    gaps = []
    for _ in range(100):
        player.set_y(player, 0.05)
        traverser.traverse(root)
        gaps.append(player.get_pos().xy.length())
    assert min(gaps) == pytest.approx(0.8, abs=0.05)


def test_a_bake_has_the_season_asked_for(bake):
    def leaf_color(season):
        meshes = read_bake(bake("a.bam", "birch", "--season", season, "--no-lod")).levels[0]
        return [mesh.colors[:, :3].mean(axis=0) * mesh.material.bitmap.mean_color for mesh in meshes[1:]]

    (summer,), (autumn,) = leaf_color("summer"), leaf_color("autumn")
    assert (summer.argmax(), autumn.argmax(), leaf_color("winter")) == (1, 0, [])


def test_inspect_tells_how_to_grow_it_again(bake, tmp_path, capfd):
    (tmp_path / "mine.yaml").write_text("# café\naxiom: F[+(rand(9,50))F]F", encoding="utf-8")
    original = bake("a.bam", "mine.yaml", "--seed", 8, "--set", "length=2", "--linear").read_bytes()
    (tmp_path / "mine.yaml").unlink()
    capfd.readouterr()
    main(["inspect", "a.bam", "--json"])
    figures = json.loads(capfd.readouterr().out)
    assert (figures["seed"], figures["format"], figures["length"]) == (8, 1, pytest.approx(6))
    (tmp_path / "regrown").mkdir()
    main(["inspect", "a.bam", "--species"])
    (tmp_path / "regrown" / "mine.yaml").write_text(capfd.readouterr().out, encoding="utf-8")
    assert main(shlex.split(figures["grow_again"].rpartition("&& lindenwood ")[2])) == 0
    assert (tmp_path / "mine-8.bam").read_bytes() == original


@pytest.mark.parametrize("flags", [[], ["--linear"]])
def test_a_bake_renders_as_its_species_does(bake, flags):
    bake("a.bam", "potted", *flags)
    for source in ("a.bam", "potted"):
        main(["render", source, "-o", f"{source}.png", "--size", "120x120", "--set", "quality=low"])
    baked, grown = (np.asarray(Image.open(f"{source}.png")).astype(int) for source in ("a.bam", "potted"))
    assert np.abs(baked - grown).mean() < 0.2
    assert main(["render", "a.bam", "--trees", "5", "-o", "wood.png", "--size", "32x32"]) == 0


@pytest.mark.parametrize(
    ("damage", "says"),
    [
        (lambda data: data[: len(data) // 2], "cut short"),
        (lambda data: b"hello", "not a .bam"),
        (lambda data: data.replace(b"lindenwood-format\x01\x001", b"lindenwood-format\x01\x009"), "upgrade"),
        (lambda data: data.replace(b"lindenwood-", b"otherthing-"), "did not bake"),
    ],
)
def test_a_damaged_or_foreign_bake_is_refused(bake, damage, says):
    path = bake("a.bam", "koch")
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError, match=says):
        read_bake(path)
