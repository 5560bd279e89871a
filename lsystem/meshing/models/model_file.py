"""A model's file, and the files that it names."""

import unicodedata
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from ...arrays import Bytes
from ...errors import InputError, Place
from ...library import is_file
from ...limits import ASSET_BYTES
from ..images import Stamp, decode_pixels, read_asset, stamp

_COMPRESSED = (".pz", ".gz")


@dataclass(frozen=True, eq=False)
class LazyImage:
    name: str
    pixels: Callable[[], Bytes]


class ModelFile:
    """Finds and reads the files of one model, and remembers them so as to notice a change."""

    def __init__(self, path: Path) -> None:
        self.path, self.place = path, Place(str(path))
        self.suffix = (path.with_suffix("") if path.suffix.lower() in _COMPRESSED else path).suffix.lower()
        self.doubts: list[str] = []
        self._stamp = stamp(path)
        self._found: dict[tuple[str, Path], Stamp] = {}
        self._images: dict[Path, LazyImage] = {}

    def fault(self, predicate: str) -> InputError:
        return InputError(self.place, f"{self.path.name} {predicate}")

    def damaged(self) -> InputError:
        return self.fault(f"is not a whole {self.suffix} model; export it again")

    def doubt(self, predicate: str) -> None:
        if (message := f"{self.path.name} {predicate}") not in self.doubts:
            self.doubts.append(message)

    def has_changed(self) -> bool:
        named = (stamp(_locate(*sought)) != then for sought, then in self._found.items())
        return stamp(self.path) != self._stamp or any(named)

    def contents(self) -> bytes:
        """Inflated, if Panda3D's pzip or gzip compressed them."""
        data = read_asset(self.path, self.place)
        if self.path.suffix.lower() not in _COMPRESSED:
            return data
        inflater = zlib.decompressobj(zlib.MAX_WBITS | 32)  # either header
        try:
            data = inflater.decompress(data, ASSET_BYTES.value + 1)
        except zlib.error:
            raise self.damaged() from None
        ASSET_BYTES.check(len(data), self.place, f"use a smaller file than {self.path.name}")
        if not inflater.eof:
            raise self.damaged()
        return data

    def find(self, name: str, folder: Path | None = None) -> Path | None:
        """From `folder` first, which is that of the file that names it, and then from the model's."""
        for start in filter(None, (folder, self.path.parent)):
            path = _locate(name, start)
            self._found[name, start] = stamp(path)
            if path:
                return path
        return None

    def image(self, name: str, folder: Path | None = None) -> LazyImage | None:
        """None, with a doubt, if it is missing."""
        if not (path := self.find(name, folder)):
            self.doubt(f"needs the texture {name}, which is missing; put it beside the model")
            return None
        if path not in self._images:
            self._images[path] = LazyImage(
                path.stem, lambda: decode_pixels(read_asset(path, self.place), path.name, self.place)
            )
        return self._images[path]


def _locate(name: str, folder: Path) -> Path | None:
    """The file that a path written on another machine means.

    `C:\\Art\\Maps\\Leaf.PNG` is tried as it stands, then as Art/Maps/Leaf.PNG, Maps/Leaf.PNG and Leaf.PNG
    from `folder`, then in a folder `textures` within or beside that one; each in any case of letters.
    """
    written = PureWindowsPath(name)
    if not written.drive.startswith("\\\\") and is_file(exact := folder / written.as_posix()):
        return exact
    parts = written.parts[bool(written.anchor) :]
    tails = [parts[start:] for start in range(len(parts))]
    for tail in (*tails, ("textures", written.name), ("..", "textures", written.name)):
        path = folder
        for part in tail:
            path = _in_any_case(path, part)
        if is_file(path):
            return path
    return None


def _in_any_case(folder: Path, name: str) -> Path:
    try:
        alike = sorted(each.name for each in folder.iterdir() if _folded(each.name) == _folded(name))
    except (OSError, ValueError):
        alike = []
    return folder / (name if name in alike or not alike else alike[0])


def _folded(name: str) -> str:
    """macOS writes an accent as a character of its own."""
    return unicodedata.normalize("NFC", name).casefold()
