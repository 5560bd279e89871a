"""Model files into shapes. OBJ and glTF are read here, with NumPy alone."""

import warnings
from collections.abc import Callable, Mapping
from functools import lru_cache
from pathlib import Path

import numpy as np

from ...arrays import Floats
from ...errors import InputError, InputWarning, Place, reported_at
from .gltf2 import read_gltf
from .model_file import ModelFile
from .obj import read_obj
from .surfaces import Model, Surface, as_shapes

__all__ = ["READERS", "Model", "model_triangles", "read_model", "triangles_of"]

Reader = Callable[[ModelFile], list[Surface]]
READERS: Mapping[str, Reader] = {".obj": read_obj, ".gltf": read_gltf, ".glb": read_gltf}
_LARGEST = 1e9
_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError, AssertionError)
"""What a reader trips over in a file that breaks its format's rules."""


def read_model(path: Path, place: Place, readers: Mapping[str, Reader] = READERS) -> Model:
    """One shape for each texture, Z up. The same Model until its file, or one that it names, changes."""
    latest = _latest(path.resolve())
    if not latest or latest[0][0].has_changed():
        file = ModelFile(path.resolve())
        with reported_at(place):
            latest[:] = [(file, as_shapes(_surfaces(file, readers)))]
    file, model = latest[0]
    for doubt in file.doubts:
        warnings.warn(InputWarning(place, doubt), stacklevel=2)
    return model


@lru_cache(maxsize=64)
def _latest(path: Path) -> list[tuple[ModelFile, Model]]:
    """Room for the last reading of this file. Which files that depends on is known only afterwards."""
    return []


def model_triangles(path: Path, place: Place) -> Floats:
    """(t, 3 corners, 3) of an OBJ or glTF model, Z up and counter-clockwise. Its textures are not read."""
    with reported_at(place):
        surfaces = _surfaces(ModelFile(path), READERS)
    return np.concatenate([each.positions[each.triangles] for each in surfaces], dtype=np.float32)


def triangles_of(model: Model) -> Floats:
    """(t, 3 corners, 3), counter-clockwise."""
    return np.concatenate([shape.positions[shape.triangles] for shape in model])


def _surfaces(file: ModelFile, readers: Mapping[str, Reader]) -> list[Surface]:
    if file.suffix not in readers:
        raise file.fault(f"is not a kind of model that loads here; use {', '.join(readers)}")
    try:
        with np.errstate(all="ignore"):  # what is not finite is refused below
            surfaces = [surface for surface in readers[file.suffix](file) if len(surface.triangles)]
    except InputError:
        raise
    except _DAMAGE:
        raise file.damaged() from None
    if not surfaces:
        raise file.fault("holds no triangles; export it again as a mesh, with its faces")
    for surface in surfaces:
        if not 0 <= surface.triangles.min() <= surface.triangles.max() < len(surface.positions):
            raise file.damaged()
        columns = (surface.positions, surface.uvs, surface.colors)
        if not all(np.abs(column).max() <= _LARGEST for column in columns):
            raise file.fault("has numbers that are huge or not numbers; export it again")
    return surfaces
