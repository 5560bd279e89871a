"""What goes into a bake, and the kinds of file that it can be."""

from pathlib import Path
from typing import Literal

from pydantic import Field

from lsystem.errors import InputError, Place
from lsystem.meshing.levels import LEVELS
from lsystem.settings.values import DEFAULT_SEASON, Season, Settings

Format = Literal["bam", "bam.pz", "glb"]
FORMATS: tuple[Format, ...] = ("bam", "bam.pz", "glb")


class Options(Settings):
    """The flags of `lindenwood bake`."""

    season: Season = Field(default=DEFAULT_SEASON, ge=0, le=1)
    lod: bool = True
    level: int | None = Field(default=None, ge=0, le=LEVELS - 1)
    collision: bool = True
    shared_textures: bool = False
    linear: bool = False
    """For a .bam; a .glb always is."""
    texture_size: int | None = Field(default=None, ge=1)
    split: bool = False
    format: Format | None = None
    """For the files in a folder. A single file's ending says."""

    @property
    def only_level(self) -> int | None:
        """The one level of detail to keep. None is all of them in a .bam, and the first in a .glb."""
        return 0 if self.level is None and not self.lod else self.level

    def check_file(self, path: Path) -> None:
        if self.format not in (None, format_of(path)):
            fault = f"--format {self.format} disagrees with this ending; leave the flag out"
            raise InputError(Place(str(path)), fault)


def format_of(path: Path) -> Format:
    if found := _ending(path):
        return found
    raise InputError(
        Place(str(path)), "a bake is a .bam or a .glb, or a compressed .bam.pz; change the ending"
    )


def check_folder(path: Path, flag: str) -> None:
    if _ending(path):
        raise InputError(
            Place(str(path)), f"{flag} fills a folder; name one, and choose the format with --format"
        )


def _ending(path: Path) -> Format | None:
    return next((each for each in FORMATS if path.name.lower().endswith(f".{each}")), None)
