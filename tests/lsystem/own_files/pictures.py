"""Pictures to read, made here. Row 0 is the top."""

import numpy as np
from PIL import Image

GREEN, RED, BLUE, YELLOW = (40, 150, 40), (220, 30, 30), (30, 30, 220), (220, 220, 30)
CREAM = (250, 248, 240)


def leaf(side=64, hidden=GREEN):
    """RGBA: a green oval that covers 40% of the picture, on transparent texels of the color `hidden`."""
    y, x = (np.mgrid[:side, :side] + 0.5) / side - 0.5
    inside = ((x / 0.28) ** 2 + (y / 0.45) ** 2 < 1)[..., None]
    return np.dstack([np.where(inside, np.uint8(GREEN), np.uint8(hidden)), inside * np.uint8(255)])


def quarters():
    """RGB: red and blue above, green and yellow below."""
    return np.uint8([[RED, BLUE], [GREEN, YELLOW]]).repeat(8, axis=0).repeat(8, axis=1)


def save(path, pixels):
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(pixels).save(path, quality=95)
    return path


def assert_leaf(bitmap):
    """That it is cut out as `leaf()` is, and green even where it is hidden, for filtering."""
    assert 0.38 < bitmap.coverage < 0.42
    assert np.abs(bitmap.pixels[..., :3].astype(int) - GREEN).max() < 25
