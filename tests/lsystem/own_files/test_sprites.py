"""Sprites as people photograph or download them."""

import numpy as np
import pytest
from PIL import Image

from lsystem import InputError, InputWarning, load_species
from lsystem.meshing.bitmaps import scaled_down
from lsystem.meshing.look import load_look
from lsystem.meshing.models import read_model
from tests.lsystem.own_files.pictures import CREAM, assert_leaf, leaf, quarters, save

pytestmark = pytest.mark.filterwarnings("error")
NOISE = np.random.default_rng(0).integers(228, 256, (128, 128, 3))
UNEVEN = np.linspace(170, 250, 128)[None, :, None] + np.zeros((128, 1, 3))


def look(folder, text, *overrides):
    (folder / "plant.yaml").write_text(f"axiom: FL\n{text}")
    species = load_species(folder / "plant.yaml", overrides=overrides)
    return load_look(species.settings, species.document, read_model)


def sprite(folder, keys, *overrides):
    return look(folder, f"organs: {{L: {{{keys}}}}}", *overrides).organs["L"][0]


def with_alpha(pixels, shown, hidden):
    return np.dstack([pixels[..., :3], np.where(pixels[..., 3], shown, hidden).astype(np.uint8)])


def soft_edged():
    """Scaled down over cream, so that its rim is pale and half clear."""
    big = leaf(512, CREAM).reshape(64, 8, 64, 8, 4)
    return np.rint(big.mean(axis=(1, 3))).astype(np.uint8)


PICTURES = {
    "cream.png": leaf(32, CREAM),
    "noisy.png": leaf(128, NOISE),
    "soft.png": soft_edged(),
    "faint.png": with_alpha(leaf(64, CREAM), 90, 0),
    "haze.png": with_alpha(leaf(64, CREAM), 255, 30),
    "faint-in-haze.tga": with_alpha(leaf(64, CREAM), 110, 6),
    "photo.jpg": leaf(256, CREAM)[..., :3],
    "noisy-photo.jpg": leaf(128, NOISE)[..., :3],
    "uneven-photo.jpg": leaf(128, UNEVEN)[..., :3],
    "on-black.bmp": leaf(64, (0, 0, 0))[..., :3],
    "alpha-of-one.png": with_alpha(leaf(64, CREAM), 1, 0),
    "alpha-left-zero.tga": with_alpha(leaf(64, CREAM), 0, 0),
    "alpha-unused.png": with_alpha(leaf(64, CREAM), 255, 255),
}


@pytest.mark.parametrize("name", PICTURES)
def test_a_leaf_is_cut_out_with_no_trace_of_its_background(tmp_path, name):
    save(tmp_path / name, PICTURES[name])
    assert_leaf(sprite(tmp_path, f"sprite: {name}"))


@pytest.mark.parametrize(
    "mask",
    [leaf()[..., 3], leaf(256)[..., 3], leaf()[..., 3] * np.uint16(257), leaf(64, CREAM)],
    ids=["grey", "larger", "16 bits", "alpha"],
)
def test_opacity_cuts_a_sprite_out(tmp_path, mask):
    save(tmp_path / "color.jpg", leaf()[..., :3])
    save(tmp_path / "mask.png", mask)
    assert_leaf(sprite(tmp_path, "sprite: color.jpg, opacity: mask.png"))


def test_opacity_needs_a_sprite_for_each_image(tmp_path):
    with pytest.raises(InputError, match=r"plant\.yaml:2: opacity cuts out a sprite"):
        sprite(tmp_path, "model: tulip, opacity: noise")


def test_what_cannot_be_cut_out_is_remarked(tmp_path):
    save(tmp_path / "busy.png", quarters())
    with pytest.warns(InputWarning, match=r"plant\.yaml:2: busy\.png has no transparency"):
        sprite(tmp_path, "sprite: busy.png")
    assert sprite(tmp_path, "sprite: busy.png, opacity: none").coverage == 1
    save(tmp_path / "clear.png", with_alpha(leaf(), 0, 0))
    with pytest.warns(InputWarning, match=r"clear\.png is transparent all over"):
        sprite(tmp_path, "sprite: clear.png")


def test_a_photograph_is_turned_as_its_camera_was_held(tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6
    Image.fromarray(leaf(128, CREAM)[:, 16:-16, :3]).save(tmp_path / "a.jpg", exif=exif)
    assert sprite(tmp_path, "sprite: a.jpg").aspect == 128 / 96


def test_bark_keeps_its_colors_whatever_its_alpha_holds(tmp_path):
    save(tmp_path / "bark.png", leaf(64, CREAM))
    bark = look(tmp_path, "bark: {texture: bark.png}\nrules: {L: F}").bark
    assert bark.bitmap.pixels[0, 0, :3].tolist() == list(CREAM)


def test_a_picture_changed_on_disk_is_read_again(tmp_path):
    save(tmp_path / "a.png", leaf(64))
    first = sprite(tmp_path, "sprite: a.png")
    assert sprite(tmp_path, "sprite: a.png") is first
    save(tmp_path / "a.png", leaf(32))
    assert len(sprite(tmp_path, "sprite: a.png").pixels) == 32


def test_scaling_down_keeps_thin_needles(tmp_path):
    whole = sprite(tmp_path, "sprite: needles-pine")
    small = scaled_down(whole, 32)
    assert (max(small.pixels.shape), small.aspect) == (32, pytest.approx(whole.aspect, rel=0.05))
    assert small.coverage == pytest.approx(whole.coverage, rel=0.1)


def test_a_path_in_set_counts_from_the_current_folder_and_then_from_the_file(tmp_path, monkeypatch):
    for name, side in (("here/a.png", 16), ("there/a.png", 32), ("there/b.png", 64)):
        save(tmp_path / name, leaf(side))
    monkeypatch.chdir(tmp_path / "here")
    overrides = [[], ["organs.L.sprite=a.png"], ["organs.L.sprite=b.png"], ["organs.L={sprite: [a.png]}"]]
    sides = [len(sprite(tmp_path / "there", "sprite: a.png", *each).pixels) for each in overrides]
    assert sides == [32, 16, 64, 16]
