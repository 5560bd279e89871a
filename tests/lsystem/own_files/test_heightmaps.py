"""Heightmaps as terrain tools and map services save them."""

import struct
import warnings
import zlib

import numpy as np
import pytest
import tifffile
from PIL import Image

from lsystem import InputError, InputWarning
from lsystem.errors import Place
from lsystem.meshing.images import read_grey
from lsystem.planting.heightmap import read_heightmap
from lsystem.reading.document import data_document
from lsystem.settings.forest import Terrain


def hills(rows=65, columns=65):
    """From 0 to 1, north first. They differ when flipped or turned."""
    y, x = np.meshgrid(np.linspace(0, 1, rows), np.linspace(0, 1, columns), indexing="ij")
    heights = np.exp(-((x - 0.3) ** 2 + (y - 0.6) ** 2) / 0.05) + 0.5 * x
    return (heights - heights.min()) / np.ptp(heights)


SHARES = hills()
DEEP, METERS = np.rint(SHARES * 65535).astype(np.uint16), 200 + 700 * SHARES
FULL = np.full_like(DEEP, 65535)


def read(path, **keys):
    return read_heightmap(Terrain(heightmap=path.name, **keys), data_document({}, "wood.yaml", path.parent))


def ground(path, **keys):
    """North first. Any warning is an error."""
    with warnings.catch_warnings(action="error"):
        return read(path, **keys).meters[::-1]


def png16(path, *channels):
    """Pillow writes no 16-bit PNG but plain grey."""
    rows = np.dstack(channels).astype(">u2")
    header = struct.pack(">IIBBBBB", *rows.shape[1::-1], 16, (0, 4, 2, 6)[len(channels) - 1], 0, 0, 0)
    body = zlib.compress(b"".join(b"\0" + row.tobytes() for row in rows))
    chunks = [b"IHDR" + header, b"IDAT" + body, b"IEND"]
    framed = (
        struct.pack(">I", len(each) - 4) + each + struct.pack(">I", zlib.crc32(each)) for each in chunks
    )
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(framed))


def digits(numbers):
    whole = np.rint(numbers).astype(int)
    return Image.fromarray(np.dstack([whole >> 16, whole >> 8 & 255, whole & 255]).astype(np.uint8))


GREY_FILES = {
    "grey.png": lambda path: png16(path, DEEP),
    "grey-alpha.png": lambda path: png16(path, DEEP, FULL),
    "rgb.png": lambda path: png16(path, DEEP, DEEP, DEEP),
    "rgba.png": lambda path: png16(path, DEEP, DEEP, DEEP, FULL),
    "red.png": lambda path: png16(path, DEEP, 0 * DEEP, 0 * DEEP),
    "two-bytes.png": lambda path: digits(DEEP * 256.0).save(path),
    "grey.pgm": lambda path: path.write_bytes(b"P5 65 65 65535\n" + DEEP.astype(">u2").tobytes()),
    "lzw.tif": lambda path: Image.fromarray(DEEP).save(path, compression="tiff_lzw"),
    "big-endian.tif": lambda path: tifffile.imwrite(path, DEEP, byteorder=">"),
    "inverted.tif": lambda path: tifffile.imwrite(path, ~DEEP, photometric="miniswhite"),
    "planes.tif": lambda path: tifffile.imwrite(path, np.array([DEEP] * 3), photometric="rgb"),
    "float-rgb.tif": lambda path: tifffile.imwrite(path, np.dstack([SHARES] * 3), photometric="rgb"),
    "little.r16": DEEP.astype("<u2").tofile,
    "little.RAW": DEEP.astype("<u2").tofile,
    "big.raw": DEEP.astype(">u2").tofile,
    "float.raw": SHARES.astype("<f4").tofile,
    "big-float.raw": SHARES.astype(">f4").tofile,
    "in-alpha.png": lambda path: png16(path, FULL, DEEP),
    "signed.tif": lambda path: Image.fromarray(np.int32(DEEP)).save(path),
    "unsigned.tif": lambda path: tifffile.imwrite(path, DEEP * np.uint32(65537)),
    "float.r32": SHARES.astype("<f4").tofile,
}
METER_FILES = {
    "float.tif": lambda path: Image.fromarray(np.float32(METERS)).save(path),
    "lzw.tif": lambda path: Image.fromarray(np.float32(METERS)).save(path, compression="tiff_lzw"),
    "double.tif": lambda path: tifffile.imwrite(path, METERS, tile=(16, 16), compression="zlib"),
    "signed.tif": lambda path: tifffile.imwrite(path, np.rint(METERS).astype(np.int16), bigtiff=True),
    "N46E007.hgt": np.rint(METERS).astype(">i2").tofile,
    "grid.asc": lambda path: np.savetxt(path, METERS, header="NCOLS 65\nNROWS 65\nCELLSIZE 30", comments=""),
    "terrain-rgb.png": lambda path: digits((METERS + 10_000) * 10).save(path),
    "terrarium.png": lambda path: digits((METERS + 32_768) * 256).save(path),
}


@pytest.mark.parametrize("name", GREY_FILES)
def test_sixteen_bits_keep_their_precision_in_any_layout(tmp_path, name):
    GREY_FILES[name](tmp_path / name)
    assert np.abs(ground(tmp_path / name, height=1000) - 1000 * SHARES).max() < 0.02


@pytest.mark.parametrize("name", METER_FILES)
def test_meters_stay_meters_unless_a_height_is_set(tmp_path, name):
    METER_FILES[name](tmp_path / name)
    assert np.abs(ground(tmp_path / name, size=2000) - METERS).max() < 0.51
    assert np.abs(ground(tmp_path / name, height=30) - 30 * SHARES).max() < 0.03


def test_a_grey_picture_is_not_stretched(tmp_path):
    png16(tmp_path / "a.png", DEEP // 2)
    assert ground(tmp_path / "a.png", height=30).max() == pytest.approx(15, abs=0.01)


@pytest.mark.parametrize("side", [64, 65])
def test_a_raw_file_may_have_eight_bits(tmp_path, side):
    np.rint(hills(side, side) * 255).astype(np.uint8).tofile(tmp_path / "a.raw")
    assert np.abs(ground(tmp_path / "a.raw", height=1) - hills(side, side)).max() < 0.003


def test_meters_in_a_sixteen_bit_picture_are_told_from_grey(tmp_path):
    png16(path := tmp_path / "a.png", np.rint(METERS))
    with pytest.warns(InputWarning, match=r"a\.png uses only 200 to 900 .* read as meters"):
        assert np.ptp(read(path, height=30).meters) == pytest.approx(30)
    with pytest.warns(InputWarning, match="read as grey"):
        assert np.ptp(read(path, height=5000).meters) == pytest.approx(700 / 65535 * 5000)
    assert ground(path, encoding="meters", size=2000).min() == 200
    assert ground(path, encoding="grey", height=65.535).max() == pytest.approx(0.9)


ISLAND = np.uint8((2 * SHARES - 0.8).clip(0, 1) * 255)
BYTES = np.uint8(SHARES * 255)
STORED = {
    "dark.png": DEEP // 25,
    "dark-from-8-bits.png": np.uint16(BYTES // 40) * 257,
    "plateau.png": np.where(DEEP > 60_000, FULL, DEEP // 10),
    "wide.tif": np.int32(DEEP * 0.7),
    "level.tif": np.full((4, 4), 3000, np.int32),
    "bytes-as-floats.tif": np.float32(BYTES // 2),
    "island.png": np.dstack([ISLAND, (ISLAND > 0) * np.uint8(255)]),
    "color-ramp.png": np.dstack([BYTES, 255 - BYTES // 2, 0 * BYTES]),
}


@pytest.mark.parametrize("name", STORED)
@pytest.mark.filterwarnings("ignore::lsystem.InputWarning")
def test_a_picture_that_release_one_read_keeps_its_heights(tmp_path, name):
    (image := Image.fromarray(STORED[name])).save(tmp_path / name)
    then = np.asarray(image) / 65535 if image.mode[0] == "I" else np.asarray(image.convert("L")) / 255
    assert np.abs(read(tmp_path / name, height=40).meters[::-1] - 40 * then).max() < 1e-4


def test_a_survey_stays_grey_where_height_makes_up_for_its_darkness(tmp_path):
    tifffile.imwrite(path := tmp_path / "a.tif", np.rint(METERS).astype(np.int16))
    assert np.ptp(ground(path, height=1000)) == pytest.approx(1000)
    with pytest.warns(InputWarning, match="read as grey"):
        assert read(path, height=5000).meters.max() == pytest.approx(900 / 65535 * 5000)


def test_an_encoding_overrules_the_guess(tmp_path):
    digits(np.full((4, 4), 0x808080)).save(path := tmp_path / "a.png")
    assert ground(path, height=255).max() == pytest.approx(128)
    assert ground(path, encoding="terrarium").max() == 128.5
    png16(path, DEEP)
    with pytest.raises(InputError, match="not 8-bit RGB, as terrain-rgb is"):
        read(path, encoding="terrain-rgb")


def holed(heights, mark):
    heights = heights.copy()
    heights[10:15, 40:46] = heights[0, 30] = mark
    return heights


HOLED_FILES = {
    "nan.tif": lambda path: tifffile.imwrite(path, holed(METERS, np.nan)),
    "lowest.tif": lambda path: tifffile.imwrite(path, holed(np.float32(METERS), np.finfo(np.float32).min)),
    "9999.tif": lambda path: tifffile.imwrite(path, holed(METERS, -9999)),
    "named.tif": lambda path: tifffile.imwrite(path, holed(METERS, 0), extratags=[(42113, "s", 0, "0")]),
    "999.tif": lambda path: tifffile.imwrite(path, holed(METERS, -999)),
    "high.tif": lambda path: tifffile.imwrite(path, holed(METERS, 9999)),
    "untied.tif": lambda path: tifffile.imwrite(
        path, holed(METERS, 0), extratags=[(42113, "s", 0, "0"), (34735, "H", 8, (1, 1, 0, 1, 1024, 0, 1, 2))]
    ),
    "below-sea.raw": np.rint(holed(METERS - 400, -32768)).astype("<i2").tofile,
    "void.hgt": holed(METERS, -32768).astype(">i2").tofile,
    "alpha.png": lambda path: png16(path, holed(DEEP, 0), holed(FULL, 0)),
    "keyed.png": lambda path: Image.fromarray(holed(DEEP, 7)).save(path, transparency=7),
}


@pytest.mark.parametrize("name", HOLED_FILES)
def test_holes_are_filled_from_around_them(tmp_path, name):
    HOLED_FILES[name](tmp_path / name)
    assert np.abs(ground(tmp_path / name, height=30) - 30 * SHARES).max() < 0.3


def test_a_map_that_is_not_square_keeps_its_proportions(tmp_path):
    wide = np.rint(hills(33, 129) * 65535).astype("<u2")
    Image.fromarray(wide).save(tmp_path / "a.png")
    wide.tofile(tmp_path / "a_129x33.r16")
    wide.tofile(tmp_path / "a.raw")
    with pytest.warns(InputWarning, match="looks 129 by 33") as doubts:
        maps = [read(tmp_path / name, size=100, height=1) for name in ("a.png", "a_129x33.r16", "a.raw")]
    assert len(doubts) == 1
    for each in maps:
        assert each.extent == (100, 25)
        assert np.abs(each.meters[::-1] - hills(33, 129)).max() < 1e-4


def test_a_geotiff_knows_its_own_size(tmp_path):
    keys = (34735, "H", 8, (1, 1, 0, 1, 1024, 0, 1, 2))
    tie, scale = (33922, "d", 6, (0, 0, 0, 7, 60.0325, 0)), (33550, "d", 3, (0.001, 0.001, 0))
    tifffile.imwrite(tmp_path / "degrees.tif", METERS, extratags=[keys, tie, scale])
    tifffile.imwrite(tmp_path / "meters.tif", METERS, extratags=[(33550, "d", 3, (30, 20, 0))])
    assert read(tmp_path / "degrees.tif").extent == pytest.approx((3562, 7124), abs=1)
    assert read(tmp_path / "meters.tif").extent == (1920, 1280)
    assert read(tmp_path / "meters.tif", size=96).extent == (96, 64)


def test_doubtful_maps_are_remarked(tmp_path):
    tifffile.imwrite(tmp_path / "steep.tif", METERS)
    with pytest.warns(InputWarning, match="rises 700 m within 120 m"):
        read(tmp_path / "steep.tif")
    Image.fromarray(np.uint8(np.dstack([SHARES, 1 - SHARES, SHARES**2]) * 255)).save(tmp_path / "map.png")
    with pytest.warns(InputWarning, match=r"map\.png has colors"):
        read(tmp_path / "map.png")


@pytest.mark.parametrize(
    ("name", "contents", "says"),
    [
        ("a.r16", DEEP.tobytes()[:-100], "8,350 bytes, which make no square"),
        ("a.r16", b"", "0 bytes"),
        ("a.exr", b"v/1\x01" + bytes(99), "OpenEXR"),
        ("a.tif", b"II*\0\x08\0\0\0", "TIFF that is cut short"),
        ("a.asc", b"ncols 2\nnrows 2\n1 2 3", "not a whole ASCII grid"),
        ("a.asc", b"ncols 1\nnrows 2\nNODATA_value 5\n5 5", "no data all over"),
    ],
    ids=range(6),
)
@pytest.mark.filterwarnings("ignore:Corrupt EXIF")
def test_what_cannot_be_read_is_named(tmp_path, name, contents, says):
    (tmp_path / name).write_bytes(contents)
    with pytest.raises(InputError, match=rf"^wood\.yaml: {name} .*{says}"):
        read(tmp_path / name)


def test_a_mask_is_grey_from_the_top_and_black_where_transparent(tmp_path):
    png16(tmp_path / "a.png", DEEP, DEEP, DEEP, holed(FULL, 0))
    assert np.abs(read_grey(tmp_path / "a.png", Place("mask")) - holed(SHARES, 0)).max() < 1e-4
