"""What each quality setting spends."""

from dataclasses import dataclass

import panda3d.core as p3d

_SOFTWARE_RENDERERS = (
    "llvmpipe",
    "softpipe",
    "swrast",
    "swiftshader",
    "software",
    "gdi generic",
    "basic render",
)


@dataclass(frozen=True)
class Quality:
    name: str
    multisamples: int
    shadow_size: int
    """Texels along the shadow map; with 0, soft patches stand in for shadows."""
    shadow_taps: int
    shadow_reach: float
    cover_reach: float
    cover_density: float
    """Tufts to a square meter of meadow."""
    view_distance: float
    switches: tuple[float, float, float]
    """Where each mesh level ends, in sizes of the tree."""
    mesh_trees: int
    """The most trees that are meshes at once, all around the camera; the rest are impostors."""
    mesh_triangles: int
    """The most that they have in view."""
    impostor_size: int
    fine_surfaces: bool
    """Normal maps, moss, and every texture of the ground."""
    ground_cells: int
    """Along each square of the ground."""
    undergrowth_reaches: tuple[float, float, float]
    """Where each mesh level of shrubs, logs and rocks ends, in meters."""
    shaft_slices: int
    reflection_size: int
    """Pixels across the picture that water mirrors; with 0 it mirrors the sky alone."""


# fmt: off
QUALITIES = {
    "low": Quality(
        "low", multisamples=0, shadow_size=0, shadow_taps=0, shadow_reach=50,
        cover_reach=24, cover_density=3.5, undergrowth_reaches=(0, 4, 30), view_distance=420,
        switches=(0.6, 1.5, 3.0), mesh_trees=40, mesh_triangles=90_000, impostor_size=128,
        fine_surfaces=False, ground_cells=24, shaft_slices=0, reflection_size=0,
    ),
    "medium": Quality(
        "medium", multisamples=2, shadow_size=1024, shadow_taps=3, shadow_reach=60,
        cover_reach=32, cover_density=8.0, undergrowth_reaches=(5, 18, 45), view_distance=700,
        switches=(1.3, 3.0, 4.5), mesh_trees=120, mesh_triangles=600_000, impostor_size=128,
        fine_surfaces=True, ground_cells=48, shaft_slices=10, reflection_size=512,
    ),
    "high": Quality(
        "high", multisamples=4, shadow_size=2048, shadow_taps=7, shadow_reach=90,
        cover_reach=52, cover_density=12.0, undergrowth_reaches=(10, 28, 64), view_distance=1000,
        switches=(2.2, 4.2, 6.0), mesh_trees=170, mesh_triangles=800_000, impostor_size=160,
        fine_surfaces=True, ground_cells=64, shaft_slices=18, reflection_size=1024,
    ),
}
# fmt: on


def is_software(output: p3d.GraphicsOutput) -> bool:
    renderer = output.get_gsg().get_driver_renderer().lower()
    return any(name in renderer for name in _SOFTWARE_RENDERERS)


def choose_quality(setting: str, output: p3d.GraphicsOutput | None) -> Quality:
    if setting == "auto":
        # A game's filters draw the scene into a buffer, whose host is the window.
        in_window = output is not None and isinstance(output.get_host(), p3d.GraphicsWindow)
        setting = "low" if output and in_window and is_software(output) else "high"
    return QUALITIES[setting]
