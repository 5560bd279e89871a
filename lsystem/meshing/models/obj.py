"""Wavefront OBJ and MTL, as exporters and people write them.

Lines are only sorted in Python; their numbers are parsed in bulk. A polygon becomes a fan, or if it is
concave is split by ear clipping:

    f 1 2 3 4 5    ->    (1, 2, 3) (1, 3, 4) (1, 4, 5)
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ...arrays import Floats, Ints, cross, dot, run_starts, spans, where
from ..bitmaps import Wrap
from ..images import read_asset
from .model_file import ModelFile
from .surfaces import Y_UP, Paint, Surface

_UNPAINTED = 0.6
"""The grey of a face that has no material and no vertex colors."""
_NUMBER = r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?"
_MAPS = {"opacity": ("map_d", "map_tr", "map_opacity"), "image": ("map_kd", "map_ka")}
"""The first that a material has counts."""
_MAP_OPTION = re.compile(
    rf"-(?:(s|o|t|mm|bm|boost|texres)((?:\s+{_NUMBER}(?=\s)){{1,3}})"
    r"|(clamp|blendu|blendv|cc|imfchan|type|colorspace)\s+(\S+))\s+",
    re.IGNORECASE,
)


@dataclass
class _Faces:
    """Those of one material, as text."""

    lines: list[str] = field(default_factory=list)
    context: list[tuple[int, int, int, bool]] = field(default_factory=list)
    """For each: how many v, vt and vn came before it, for negative indices; and whether it is smooth."""


@dataclass
class _Material:
    folder: Path | None = None
    """Of its .mtl."""
    statements: dict[str, str] = field(default_factory=dict)


def read_obj(file: ModelFile) -> list[Surface]:
    points: list[str] = []
    uvs: list[str] = []
    normals: list[str] = []
    libraries: list[str] = []
    tables, groups = {"v": points, "vt": uvs, "vn": normals, "mtllib": libraries}, {"": _Faces()}
    faces, smooth = groups[""], False
    for keyword, rest in _statements(file.contents()):
        if keyword == "f":
            faces.lines.append(rest)
            faces.context.append((len(points), len(uvs), len(normals), smooth))
        elif keyword in tables:
            tables[keyword].append(rest)
        elif keyword == "usemtl":
            faces = groups.setdefault(rest.strip('"'), _Faces())
        elif keyword == "s":
            smooth = rest.lower() not in ("off", "0")
        elif keyword == "surf":
            file.doubt("has free-form surfaces, which are left out; export them as polygons")

    vertices = _numbers(points, 7)
    colors = None
    if np.isfinite(vertices[:, 5]).any():  # x y z r g b, as scanners write
        colors = np.nan_to_num(vertices[:, 3:6], nan=1) / (255 if np.nanmax(vertices[:, 3:6]) > 2 else 1)
    # Indices count from 1, which leaves row 0 for "none".
    columns = [vertices[:, :3], np.nan_to_num(_numbers(uvs, 2)), _numbers(normals, 3)]
    columns = [np.vstack([np.zeros(column.shape[1]), column]) for column in columns]
    if not libraries and len(groups) > 1 and file.find(own := f"{file.path.stem}.mtl"):
        libraries.append(own)  # `mtllib` was forgotten
    materials = _materials(file, libraries)
    return [
        _surface(file, faces, _material(file, name, materials), columns, colors).transformed(Y_UP)
        for name, faces in groups.items()
        if faces.lines
    ]


def _statements(data: bytes) -> list[tuple[str, str]]:
    """The keyword of each line in lower case, and the rest of it."""
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    if "#" in text:  # a name may hold one too, as in `Material #25`
        text = re.sub(r"(?m)^([ \t]*(?:[vf][tn]?|s|K.)[ \t][^#\r\n]*)#[^\r\n]*", r"\1", text)
        text = re.sub(r"(?m)(?:^[ \t]*#|[ \t]#[ \t])[^\r\n]*", "", text)
    if "\\" in text:
        text = re.sub(r"(?<=[\s\d])\\[ \t]*\r?\n", " ", text)
    lines = (line.split(None, 1) for line in text.splitlines())
    return [(words[0].lower(), words[1].rstrip()) for words in lines if len(words) == 2]


def _numbers(lines: list[str], width: int) -> Floats:
    """(lines, width), filled up with NaN. Commas are decimal marks, as some locales write."""
    text = "\n".join(lines).replace(", ", " ").replace(",", ".")
    rows = np.full((len(lines), width), np.nan)
    try:
        table = np.loadtxt(text.split("\n"), ndmin=2)[:, :width] if lines else rows
        rows[:, : table.shape[1]] = table
    except ValueError:  # lines of unequal length, or Windows' own spellings of NaN
        for row, line in zip(rows, text.split("\n"), strict=True):
            words = line.split()[:width]
            row[: len(words)] = [np.nan if "nan" in word.lower() else float(word) for word in words]
    return rows


def _indices(lines: list[str]) -> tuple[Ints, Ints]:
    """(corners, 3) the v, vt and vn of each, 0 for none; and (faces,) how many corners each has."""
    counts = np.array([len(line.split()) for line in lines])
    text = " ".join(lines).replace("//", "/0/")
    parts = lines[0].split()[0].count("/") + 1
    if text.count("/") != (parts - 1) * counts.sum() or parts == 2 or re.search(r"/(\s|$)", text):
        corners = ([*word.rstrip("/").split("/"), "0", "0"][:3] for word in text.split())
        text, parts = " ".join(map(" ".join, corners)), 3
    indices = np.zeros((counts.sum(), 3), np.int64)
    indices[:, :parts] = np.loadtxt([text.replace("/", " ")], np.int64).reshape(counts.sum(), parts)
    return indices, counts


def _surface(
    file: ModelFile, faces: _Faces, material: _Material, columns: list[Floats], colors: Floats | None
) -> Surface:
    indices, counts = _indices(faces.lines)
    context = np.array(faces.context).repeat(counts, axis=0)
    indices = np.where(indices < 0, indices + context[:, :3] + 1, indices)
    indices[:, 1:] *= [len(column) > 1 for column in columns[1:]]  # some exporters index what they left out
    if (indices < (1, 0, 0)).any() or (indices >= [len(column) for column in columns]).any():
        raise file.fault("has a face with a vertex that it does not list; export it again")
    positions, uvs, normals = (column[index] for column, index in zip(columns, indices.T, strict=True))
    triangles = _triangulated(positions, counts)

    if (smoothed := (context[:, 3] == 1) & (indices[:, 2] == 0)).any():
        own = triangles[smoothed[triangles[:, 0]]]
        a, b, c = positions[own].transpose(1, 2, 0)
        for axis, weights in enumerate(cross(b - a, c - a)):
            sums = np.bincount(indices[own.ravel(), 0], weights.repeat(3), len(columns[0]))
            normals[smoothed, axis] = sums[indices[smoothed, 0]]

    paint, scale, offset = _paint(file, material)
    if (paint.image or paint.opacity) and not indices[:, 1].any():
        file.doubt("has a texture but no texture coordinates; export it again with its UVs")
    color = _color(material.statements, plain=colors is None and not (paint.image or paint.opacity))
    shades = np.ones_like(positions) if colors is None else colors[indices[:, 0] - 1]
    return Surface(paint, positions, normals, uvs * scale + offset, shades * color, triangles)


def _triangulated(points: Floats, counts: Ints) -> Ints:
    """(t, 3) for polygons whose corners lie end to end in `points`."""
    firsts, fans = run_starts(counts), np.maximum(counts - 2, 0)
    second = spans(firsts + 1, fans)
    triangles = np.column_stack([firsts.repeat(fans), second, second + 1])
    if counts.max() <= 3:
        return triangles
    # A fan is right unless one of its triangles faces against the polygon.
    a, b, c = points[triangles].transpose(1, 2, 0)
    areas, polygon = cross(b - a, c - a), np.arange(len(counts)).repeat(fans)
    facing = np.array([np.bincount(polygon, axis, len(counts)) for axis in areas], float)
    starts = run_starts(fans)
    for face in np.unique(polygon[where(dot(areas, facing[:, polygon]) < 0)]):
        outline = points[firsts[face] : firsts[face] + counts[face]]
        triangles[starts[face] : starts[face] + fans[face]] = firsts[face] + _ears(outline, facing[:, face])
    return triangles


def _ears(outline: Floats, facing: Floats) -> Ints:
    def left_of(start: int, end: int, points: list[int]) -> Floats:
        return (outline[points] - outline[start]) @ cross(facing, outline[end] - outline[start])

    ring, ears, misses = list(range(len(outline))), [], 0
    while len(ring) > 2:
        a, b, c, *others = ring
        within = (left_of(a, b, others) > 0) & (left_of(b, c, others) > 0) & (left_of(c, a, others) >= 0)
        if (left_of(a, b, [c])[0] > 0 and not within.any()) or misses > len(ring):  # or it crosses itself
            ears.append((a, b, c))
            ring, misses = [c, *others, a], 0
        else:
            ring, misses = [b, c, *others, a], misses + 1
    return np.array(ears)


def _materials(file: ModelFile, libraries: list[str]) -> dict[str, _Material]:
    materials: dict[str, _Material] = {}
    for line in libraries:
        # One name with spaces in it, or several names; or both files were renamed.
        found = [file.find(line.strip('"'))]
        found = found if found[0] else [file.find(name.strip('"')) for name in line.split()]
        found = found if any(found) else [file.find(f"{file.path.stem}.mtl")]
        if not any(found):
            file.doubt(f"needs the materials in {line}, which is missing; put it beside the model")
        for path in filter(None, found):
            current = _Material()
            for keyword, rest in _statements(read_asset(path, file.place)):
                if keyword == "newmtl":
                    current = materials[rest.strip('"')] = _Material(path.parent)
                current.statements[keyword] = rest
    return materials


def _material(file: ModelFile, name: str, materials: dict[str, _Material]) -> _Material:
    if not name and len(materials) == 1:  # `usemtl` was forgotten
        return next(iter(materials.values()))
    found = materials.get(name) or {own.lower(): each for own, each in materials.items()}.get(name.lower())
    if materials and not found and name.lower() not in ("", "(null)", "none", "default"):
        file.doubt(f"uses the material {name}, which its .mtl lacks; add it, or mend the name")
    return found or _Material()


def _color(material: dict[str, str], plain: bool) -> Floats:
    numbers = [float(each.replace(",", ".")) for each in re.findall(_NUMBER, material.get("kd", ""))][:3]
    # Several exporters write black where a texture takes the color's place.
    if not numbers or (not any(numbers) and not plain):
        return np.full(3, _UNPAINTED if plain else 1)
    return np.resize(numbers, 3) / (255 if max(numbers) > 2 else 1)


def _paint(file: ModelFile, material: _Material) -> tuple[Paint, Floats, Floats]:
    """And the scale and offset of its uvs."""
    options: dict[str, str] = {}
    images = {}
    for role, keywords in _MAPS.items():
        if rest := next(filter(None, map(material.statements.get, keywords)), None):
            while option := _MAP_OPTION.match(rest):
                options[(option[1] or option[3]).lower()] = (option[2] or option[4]).lower()
                rest = rest[option.end() :]
            name = re.sub(r"\s+-(s|o|bm|clamp)\s.*", "", rest).strip('"')
            images[role] = file.image(name, material.folder)
    wrap: Wrap = "clamp" if options.get("clamp") == "on" else "repeat"
    scale, offset = (_numbers([options.get(key, "nan")], 2)[0] for key in "so")
    paint = Paint(images.get("image"), images.get("opacity"), wrap=(wrap, wrap))
    return paint, np.nan_to_num(scale, nan=1), np.nan_to_num(offset)
