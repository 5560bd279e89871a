"""Batches, and whole forests."""

import os
import resource
import signal
import subprocess
import sys
import time

import panda3d.core as p3d
import pytest

from lsystem.library import ROOT
from lsystem.scene import Forest
from lsystem.scene.panda.models import read_scene
from lsystem.scene.plants.baked import read_bake
from tests.scene.export.test_glb import contents


def files_in(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def test_any_number_of_jobs_gives_the_same_bytes(bake, run, tmp_path):
    for jobs in (1, 2):
        result = run("bake", "fern", "-o", f"by{jobs}", "--count", 5, "--seed", 10, "--jobs", jobs)
        assert (result.stdout, result.stderr) == (f"wrote 5 trees into by{jobs}\n", "")
    one = files_in(tmp_path / "by1")
    assert sorted(one) == [f"fern-{seed}.bam" for seed in range(10, 15)]
    assert one == files_in(tmp_path / "by2")
    assert one["fern-12.bam"] == bake("alone.bam", "fern", "--seed", 12).read_bytes()


def test_shared_textures_lie_beside_the_files_under_a_name_that_cannot_escape(run, tmp_path):
    run(
        "bake",
        "fern",
        "-o",
        "out",
        "--count",
        2,
        "--format",
        "glb",
        "--shared-textures",
        "--set",
        "name=../x",
    )
    names = sorted(files_in(tmp_path))
    assert [name.rpartition("/")[0] for name in names] == ["out/textures"] * 3 + ["out"] * 2
    assert names[3:] == ["out/x-0.glb", "out/x-1.glb"]
    assert {f"out/{image['uri']}" for image in contents(tmp_path / names[-1])["images"]} == set(names[:3])


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_leaves_whole_files_and_says_how_many(tmp_path, jobs):
    command = [
        sys.executable,
        ROOT / "main.py",
        "bake",
        "fern",
        "-o",
        tmp_path,
        "--count",
        "9000",
        "--jobs",
        jobs,
    ]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        while len(list(tmp_path.glob("*.bam"))) < 3 and process.poll() is None:
            time.sleep(0.02)
        os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate(timeout=60)[1]
    seeds = [read_bake(path).recipe.seed for path in tmp_path.iterdir()]
    assert process.returncode == 130
    assert errors == f"lindenwood: stopped; {len(seeds)} of 9000 trees were baked into {tmp_path}\n"


def test_a_full_disk_leaves_the_older_file(run, tmp_path):
    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    (tmp_path / "fern-0.bam").write_bytes(b"older")
    result = run("bake", "fern", "-o", ".", "--count", 3, preexec_fn=little_room)
    assert (result.returncode, files_in(tmp_path)) == (2, {"fern-0.bam": b"older"})
    assert "cannot be written" in result.stderr
    assert "0 of 3 trees" in result.stderr


def test_a_forest_stores_each_mesh_and_texture_once(bake):
    few, many = (bake(f"{trees}.bam", "palms", "--trees", trees) for trees in (60, 600))
    assert many.stat().st_size < 1.1 * few.stat().st_size
    root = read_scene(many)
    assert root.find_all_matches("**/+LODNode").get_num_paths() == 600
    names = [texture.name for texture in root.find_all_textures() if texture.name != "impostor"]
    assert len(names) == len(set(names)) == 7

    glb = contents(bake("a.glb", "palms", "--trees", 600))
    assert (len(glb["nodes"]), len(glb["meshes"]), len(glb["images"])) == (602, 9, 7)


def test_a_large_forest_is_nested_so_that_no_node_has_many_children(bake):
    root = read_scene(bake("a.bam", "palm", "--trees", 3000, "--set", "variants=1"))
    assert root.find_all_matches("**/stand/*").get_num_paths() == 3000
    assert max(path.get_num_children() for path in root.find_all_matches("**/trees/**")) < 60


def test_a_forests_ground_is_solid_and_its_trees_stand_on_it(bake):
    root, forest = (
        read_scene(bake("a.bam", "palms", "--trees", 40)),
        Forest.load("palms", overrides=["trees=40"]),
    )
    ray = root.attach_new_node(p3d.CollisionNode("ray"))
    ray.node().add_solid(p3d.CollisionRay(0, 0, 99, 0, 0, -1))
    traverser, hits = p3d.CollisionTraverser(), p3d.CollisionHandlerQueue()
    traverser.add_collider(ray, hits)
    feet = sorted(tuple(tree.get_pos(root)) for tree in root.find_all_matches("**/stand/*"))
    for foot, tree in zip(feet, sorted(tree["position"] for tree in forest.trees()), strict=True):
        assert foot == pytest.approx(tree, abs=1e-3)
        ray.set_pos(foot[0], foot[1], 0)
        traverser.traverse(root.find("**/terrain"))
        assert hits.entries[0].get_surface_point(root).z == pytest.approx(foot[2], abs=0.1)
