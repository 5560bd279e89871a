"""The committed textures and models, as Panda3D reads them."""

import subprocess
import sys
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from panda3d.core import Filename, Texture
from PIL import Image
from scipy import ndimage

from tools.assets.catalog import BUMPY, MODELS, SHEETS, SPRITES, TILES, make
from tools.assets.fields import normal_map
from tools.assets.mesh import PALETTE

ROOT = Path(__file__).parents[1]
NORMAL_MAPS = [f"{name}-normal" for name in BUMPY]
CUTOUTS = [*SPRITES, *SHEETS]
TEXTURES = [*BUMPY, *NORMAL_MAPS, *CUTOUTS, *TILES]
RELEASED_SPRITES = {
    "blossom-cherry": (1, 0.27),
    "frond-fern": (0.5, 0.37),
    "frond-palm": (0.5, 0.3),
    "leaf-birch": (0.5, 0.21),
    "leaf-bunch": (1, 0.42),
    "leaf-cherry": (1, 0.36),
    "leaf-oak": (1, 0.38),
    "leaf-plain": (1, 0.38),
    "leaf-willow": (0.25, 0.31),
    "needles-fir": (0.5, 0.33),
    "needles-pine": (1, 0.24),
}
"""Width over height, and the share that shows, which users' species count on."""
TRIANGLE_BUDGETS = {
    "daisy": 44,
    "tulip": 44,
    "poppy": 44,
    "lily": 24,
    "magnolia": 18,
    "heart": 200,
    "coconut": 40,
    "leaf": 12,
    "leaves": 40,
    "cylinder": 32,
    "pot": 400,
    "block": 12,
    "figure": 600,
    "boulder-1": 480,
    "boulder-2": 480,
    "boulder-3": 480,
    "stone": 64,
    "log": 400,
    "stump": 320,
}


def texels(name, root=ROOT):
    return np.array(Image.open(root / "textures" / f"{name}.png").convert("RGBA"), float)


def alphas(name):
    """Of a sprite, or of each cell of a sheet."""
    side = 2 if name in SHEETS else 1
    return [cell for row in np.vsplit(texels(name)[..., 3], side) for cell in np.hsplit(row, side)]


def records(name, keyword):
    lines = (ROOT / "models" / f"{name}.obj").read_text().splitlines()
    return [line.split()[1:] for line in lines if line.startswith(f"{keyword} ")]


def test_every_file_comes_from_a_script():
    assert {path.stem for path in (ROOT / "textures").iterdir()} == set(TEXTURES)
    assert {path.stem for path in (ROOT / "models").iterdir()} == {*MODELS, "palette"}


def test_textures_fit_their_size_budget():
    assert sum(path.stat().st_size for path in (ROOT / "textures").glob("*.png")) < 12_000_000


@pytest.mark.parametrize("name", TEXTURES)
def test_panda_reads_every_texel_as_painted(name):
    texture = Texture()
    assert texture.read(Filename.from_os_specific(str(ROOT / "textures" / f"{name}.png")))
    painted = texels(name)
    assert all(side.bit_count() == 1 for side in painted.shape[:2])
    read = np.frombuffer(texture.get_ram_image_as("RGBA"), np.uint8).reshape(painted.shape)[::-1]
    channels = 4 if name in CUTOUTS else 3
    assert np.array_equal(read[..., :channels], painted[..., :channels])


@pytest.mark.parametrize("name", [*BUMPY, *NORMAL_MAPS, *TILES])
def test_tiles_have_no_seam(name):
    image = texels(name)
    for axis in (0, 1):
        seam, *inner = np.abs(image - np.roll(image, 1, axis)).mean((1 - axis, 2))
        assert seam < 1.1 * max(inner)


@pytest.mark.parametrize("name", [name for name in CUTOUTS if name != "cover-leaves"])  # those lie flat
def test_sprites_are_cut_outs_rooted_at_the_bottom(name):
    for alpha in alphas(name):
        assert not (alpha[0].any() or alpha[:, 0].any() or alpha[:, -1].any())
        if not name.startswith("cover"):
            assert np.ptp(np.flatnonzero(alpha[-1])) < 24, "only the stem may reach the bottom"
        assert 0.1 < (alpha > 127).mean() < 0.65
        middle, reach = alpha.shape[1] // 2, 32 if name.startswith("cover") else 2
        assert alpha[-1, middle - reach : middle + reach].max() > 127


@pytest.mark.parametrize("name", SHEETS)
def test_the_cells_of_a_sheet_differ(name):
    for one, other in combinations(alphas(name), 2):
        assert ((one > 127) != (other > 127)).mean() > 0.15


@pytest.mark.parametrize("name", RELEASED_SPRITES)
def test_a_released_sprite_keeps_its_shape_and_bulk(name):
    aspect, coverage = RELEASED_SPRITES[name]
    (alpha,) = alphas(name)
    assert alpha.shape[1] / alpha.shape[0] == aspect
    assert (alpha > 127).mean() == pytest.approx(coverage, rel=0.25)


@pytest.mark.parametrize("name", CUTOUTS)
def test_color_is_bled_into_clear_texels(name):
    image = texels(name)
    painted = image[..., 3] > 0
    rim, halo = painted & ~ndimage.binary_erosion(painted), ~painted & ndimage.binary_dilation(painted)
    assert image[halo, :3].mean(0) == pytest.approx(image[rim, :3].mean(0), abs=12)
    assert image[~painted, :3].mean(0) == pytest.approx(image[painted, :3].mean(0), abs=12)


@pytest.mark.parametrize("name", NORMAL_MAPS)
def test_normals_are_unit_length_and_level_on_average(name):
    normals = texels(name)[..., :3] / 127.5 - 1
    assert np.abs(np.linalg.norm(normals, axis=-1) - 1).max() < 0.04
    assert np.abs(normals[..., :2].mean((0, 1))).max() < 0.05


def test_normal_maps_have_red_right_and_green_up():
    bump = np.zeros((5, 5))
    bump[2, 2] = 1
    normals = normal_map(bump)
    assert normals[2, 3, 0] > 128 and normals[1, 2, 1] > 128


def test_noise_channels_are_independent_and_span_the_range():
    channels = texels("noise")[..., :3].reshape(-1, 3).T
    assert (np.ptp(channels, axis=1) == 255).all()
    assert channels.mean(1) == pytest.approx(127.5, abs=1)
    assert np.abs(np.corrcoef(channels) - np.eye(3)).max() < 0.25


@pytest.mark.parametrize("name", MODELS)
def test_models_keep_their_triangle_budgets(name):
    faces = records(name, "f")
    assert all(len(face) == 3 for face in faces)
    assert 0 < len(faces) <= TRIANGLE_BUDGETS[name]


@pytest.mark.parametrize("name", ["heart", "coconut", "cylinder", "pot", "block", "figure"])
def test_solids_wind_counter_clockwise(name):
    faces = np.array([[int(corner.split("/")[0]) - 1 for corner in face] for face in records(name, "f")])
    assert np.linalg.det(np.array(records(name, "v"), float)[faces]).sum() > 0


@pytest.mark.parametrize(("name", "height"), [("cylinder", 1), ("pot", 1), ("block", 0.1), ("figure", 1.75)])
def test_props_stand_on_the_ground_at_their_stated_height(name, height):
    heights = np.array(records(name, "v"), float)[:, 1]
    assert (heights.min(), heights.max()) == (0, height)


def test_only_the_whites_take_a_tint():
    assert {name for name, color in PALETTE.items() if np.ptp(color) < 0.05} == {"white", "pearl", "silver"}


def test_panda_loads_the_models_without_a_warning():
    script = (
        "import sys; from panda3d.core import Filename, Loader, load_prc_file_data\n"
        "load_prc_file_data('', 'model-cache-dir')\n"
        "assert all(Loader.get_global_ptr().load_sync(Filename.from_os_specific(p)) for p in sys.argv[1:])"
    )
    paths = [ROOT / "models" / f"{name}.obj" for name in MODELS]
    result = subprocess.run([sys.executable, "-c", script, *paths], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("name", MODELS)
def test_remaking_a_model_gives_the_committed_one(name, tmp_path):
    for path in make(name, tmp_path):
        assert path.read_text() == (ROOT / path.relative_to(tmp_path)).read_text()


@pytest.mark.parametrize("name", ["bark-plain", "leaf-plain", "noise"])
def test_remaking_a_texture_gives_the_committed_one(name, tmp_path):
    # Rounding differs between processors, and can move a palette by a level.
    for path in make(name, tmp_path):
        assert np.abs(texels(path.stem, tmp_path) - texels(path.stem)).mean() < 1
