import hashlib
import subprocess
import sys

import numpy as np
import pytest

from lsystem import InputError, Site, load_species
from lsystem.library import ROOT

from .measures import fingerprint


@pytest.fixture(scope="module")
def bush():
    return load_species("bush")


@pytest.mark.parametrize("seed", [np.int64(7), np.uint8(7), 7.0, "7"])
def test_a_seed_may_be_spelled_as_in_a_file(bush, seed):
    assert type(bush.grow(seed).seed) is int
    assert fingerprint(bush.grow(seed)) == fingerprint(bush.grow_many(np.array([7]))[0])
    assert bush.derive(seed, most=np.int32(30)) == bush.derive(7, most=30)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda bush: bush.grow(1.5), "seed: '1.5' is not a whole number"),
        (lambda bush: bush.grow(None), "seed: an empty value is not a number"),
        (lambda bush: bush.grow(np.arange(3)), "seed: .* is not a whole number"),
        (lambda bush: bush.derive("oak"), "seed: 'oak' is not a number"),
        (lambda bush: bush.derive(most=-1), "most: -1 is not a count"),
        (lambda bush: bush.grow_many(5), "seeds: '5' is not a list"),
        (lambda bush: bush.grow_many("12"), "seeds: '12' is not a list"),
        (lambda bush: bush.grow_many([1, 2], sites=[Site()]), "sites: there are 1 for 2 seeds"),
        (lambda bush: bush.parameters([1], [0.5]), "sites: it cannot hold '0.5'"),
        (lambda _: Site(crowding=2), "crowding: 2 is out of range"),
        (lambda _: Site(neighbors=[(1, 2)]), "neighbors: each needs three numbers"),
        (lambda _: load_species(None), "source: an empty value is not a name or a path"),
        (lambda _: load_species("oak", overrides="angle=3"), "overrides: 'angle=3' is not a list"),
        (lambda _: load_species("oak", overrides={"angle": 3}), "overrides: a group of keys is not a list"),
    ],
)
def test_the_rest_is_refused(bush, call, message):
    with pytest.raises(InputError, match=message):
        call(bush)


def test_a_shaped_tree_is_the_same_in_another_process():
    overrides = [
        "like=oak",
        "crowding=0.6",
        "open_toward=30",
        "age=0.9",
        "prune={size: 9, center: [0, 0, 7]}",
    ]
    code = (
        "import hashlib, lsystem\n"
        "from tests.lsystem.shaping.measures import fingerprint\n"
        f"tree = lsystem.load_species('abop-1-24f', overrides={overrides}).grow(3)\n"
        "print(hashlib.sha256(fingerprint(tree)).hexdigest())"
    )
    there = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True)
    here = load_species("abop-1-24f", overrides=overrides).grow_many([1, 3])[1]
    assert there.stdout.strip() == hashlib.sha256(fingerprint(here)).hexdigest()
