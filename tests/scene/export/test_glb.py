import json
import struct
import subprocess

import numpy as np
import pytest

from lsystem import library
from lsystem.scene.panda.models import read_scene
from tests.scene.export.viewing import PBR, play, triangles_under

VALIDATOR = """
const fs = require("fs"), path = require("path"), validator = require("gltf-validator");
(async () => {
  const found = {};
  for (const file of process.argv.slice(1)) {
    const read = (name) => new Uint8Array(fs.readFileSync(name));
    const beside = async (uri) => read(path.join(path.dirname(file), decodeURI(uri)));
    const report = await validator.validateBytes(read(file), { externalResourceFunction: beside });
    const serious = report.issues.messages.filter((each) => each.severity < 2);
    found[path.basename(file)] = serious.map((each) => each.code);
  }
  console.log(JSON.stringify(found));
})();
"""


def contents(path):
    data = path.read_bytes()
    return json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])


def test_the_khronos_validator_finds_no_error_and_no_warning(bake, tmp_path):
    files = [bake(f"{name}.glb", name) for name in library.SPECIES.bundled()]
    files += [bake(f"level-{level}.glb", "blossom", "--level", level, "--season", 0.7) for level in (1, 2, 3)]
    files += [bake("shared.glb", "fern", "--shared-textures"), bake("forest.glb", "palms", "--trees", 40)]
    files.append(bake("empty.glb", "koch", "--set", "axiom=+"))
    (broken := tmp_path / "broken.glb").write_bytes(files[0].read_bytes().replace(b'"VEC3"', b'"VEC4"'))
    command = ["node", "-e", VALIDATOR, *files, broken]
    found = json.loads(subprocess.run(command, cwd=library.ROOT, capture_output=True, check=True).stdout)
    assert found.pop("broken.glb")
    assert found == {path.name: [] for path in files}


def test_it_is_y_up_with_embedded_masked_two_sided_leaves(bake):
    glb = contents(bake("pine.glb", "pine"))
    bark, leaves = glb["materials"]
    assert (bark["alphaMode"], leaves["alphaMode"], leaves["doubleSided"]) == ("OPAQUE", "MASK", True)
    assert all("bufferView" in image for image in glb["images"])
    assert np.argmax(glb["accessors"][0]["max"]) == 1


def test_a_flag_picks_the_level(bake):
    full, low = (triangles_under(read_scene(bake(f"{n}.glb", "palm", "--level", n))) for n in (0, 2))
    assert 0 < low <= 0.1 * full


def test_it_loads_back_and_looks_like_the_bam(bake, tmp_path, xvfb):
    bake("a.glb", "blossom", "--seed", 1)
    bake("a.bam", "blossom", "--seed", 1, "--linear", "--no-lod", "--no-collision")
    glb, bam = (play(tmp_path, xvfb, name, PBR)[0] for name in ("a.glb", "a.bam"))
    in_glb, in_bam = ((picture != picture[0, 0]).any(axis=2) for picture in (glb, bam))
    assert (in_glb & in_bam).sum() > 0.9 * (in_glb | in_bam).sum() > 3000
    assert glb[in_glb].mean(axis=0) == pytest.approx(bam[in_bam].mean(axis=0), abs=12)
