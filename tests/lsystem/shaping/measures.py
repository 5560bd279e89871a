"""What the tests of shaping measure on a tree."""

import numpy as np


def leaves(tree):
    return np.concatenate([organs.position for organs in tree.skeleton.organs.values()])


def leaf_size(tree):
    return np.median(np.concatenate([organs.size for organs in tree.skeleton.organs.values()]))


def height(tree):
    return tree.skeleton.segments.end[:, 2].max()


def spread(tree):
    return np.ptp(tree.skeleton.segments.end[:, :2], axis=0).mean()


def trunk_width(tree):
    return tree.skeleton.segments.width.max()


def fingerprint(tree):
    skeleton = tree.skeleton
    tables = [skeleton.segments, skeleton.corners, *skeleton.organs.values()]
    return b"".join(
        np.ascontiguousarray(column).tobytes() for each in tables for column in vars(each).values()
    )


def assert_sound(tree):
    """Every number is finite, and each segment starts where its parent, an earlier one, ends."""
    segments = tree.skeleton.segments
    for table in (segments, tree.skeleton.corners, *tree.skeleton.organs.values()):
        assert all(np.isfinite(column).all() for column in vars(table).values())
    assert (segments.parent < np.arange(len(segments))).all()
    joined = segments.parent >= 0
    assert np.allclose(segments.start[joined], segments.end[segments.parent[joined]], atol=1e-3)
