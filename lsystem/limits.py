"""Ceilings on what a file may ask for, each of which an environment variable can raise."""

import os
from dataclasses import dataclass
from functools import cached_property

from .errors import InputError, Place


@dataclass(frozen=True)
class Limit:
    name: str
    default: int
    unit: str

    @cached_property
    def variable(self) -> str:
        return f"LINDENWOOD_MAX_{self.name.upper()}"

    @property
    def value(self) -> int:
        text = os.environ.get(self.variable, str(self.default))
        try:
            return int(text)
        except ValueError:
            raise InputError(Place(self.variable), f"{text!r} is not a whole number; use digits") from None

    def check(self, amount: float, place: Place, advice: str) -> None:
        """Refuse an `amount` over the limit; `advice` says what would fit."""
        if amount > self.value:
            raise InputError(
                place,
                f"{int(amount):,} {self.unit} is over the limit of {self.value:,}; "
                f"{advice}, or raise the limit with the environment variable {self.variable}",
            )


MODULES = Limit("modules", 5_000_000, "modules in one word")
ITERATIONS = Limit("iterations", 1_000, "iterations")
WORK = Limit("work", 50_000_000, "module visits while rewriting")
TRIANGLES = Limit("triangles", 8_000_000, "triangles in one mesh")
TREES = Limit("trees", 1_000_000, "trees")
FILE_BYTES = Limit("file_bytes", 256_000, "bytes in a species or forest file")
ASSET_BYTES = Limit("asset_bytes", 200_000_000, "bytes in a texture or model file")
TEXTURE_SIDE = Limit("texture_side", 8_192, "pixels along an image's side")
NESTING = Limit("nesting", 64, "levels of nesting")
BRANCH_DEPTH = Limit("branch_depth", 10_000, "brackets open at once")
BENDS = Limit("bends", 20_000, "steps in a row under tropism or $")
VOXELS = Limit("voxels", 20_000_000, "voxels of shade around one plant")
ALIASES = Limit("aliases", 10_000, "values reached through YAML aliases")
ANIMATION_PIXELS = Limit("animation_pixels", 400_000_000, "pixels in all frames of an animation")
