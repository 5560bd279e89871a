"""Query modules: the turtle stops at each, and every leaf and bud casts its shade voxel by voxel."""

import math
from collections import Counter
from collections.abc import Iterator
from copy import copy
from itertools import product

from lsystem import Site, Species
from lsystem.grammar.symbols import QUERIES

from .rewriter import OPENS, Module, Word
from .turtle import State, Turtle
from .vectors import Vector


def is_query(module: Module) -> bool:
    return (module.symbol, len(module.values)) in QUERIES


def answered(species: Species, seed: int, site: Site, asking: Word, drawn: Word) -> Iterator[Module]:
    """Each query is asked just before the first drawn module that comes from it, or from a later one."""
    turtle, at = Turtle(species, seed), 0
    stops: list[tuple[Module, int, State]] = []
    casting: dict[int, Vector] = {}  # by step, as all that stands at the end of one counts once

    def walk_to(source: float) -> None:
        nonlocal at
        while at < len(drawn) and drawn[at].source < source:
            turtle.obey(drawn[at])
            if drawn[at].symbol in species.settings.organs:
                casting[turtle.now.move] = turtle.now.position
            at += 1

    for module in asking:
        walk_to(module.source)
        stops.append((module, at, copy(turtle.now)))
    walk_to(math.inf)

    buds = [(module, at, state) for module, at, state in stops if module.symbol == "?E"]
    casting |= {state.move: state.position for _, _, state in buds}
    voxel = (species.settings.shade.voxel or turtle.traits.names["length"]) * turtle.scale
    census = Counter(_cell(point, voxel) for point in casting.values())
    top = max((z for _, _, z in casting.values()), default=0)
    light = {
        bud.source: _own_light(species, census, _cell(state.position, voxel))
        * _among_neighbors(state.position, top, voxel, site)
        for bud, _, state in buds
    }

    for module, at, state in stops:
        if module.symbol == "?B":
            end = _branch_end(drawn, at)
            within = [bud for bud, there, _ in buds if bud.source > module.source and there <= end]
            steps = sum(turtle.commands.get(each.symbol, "").endswith("draw") for each in drawn[at:end])
            values = (sum(round(light[bud.source], 9) for bud in within), steps)
        elif module.symbol == "?E":
            values = (light[module.source],)
        else:
            values = dict(zip(("?P", "?H", "?L", "?U"), (state.position, *state.frame), strict=True))[
                module.symbol
            ]
        yield module._replace(values=tuple(round(value, 9) for value in values))


def _branch_end(word: Word, at: int) -> int:
    level = 0
    while at < len(word) and (level := level + OPENS.get(word[at].symbol, 0)) >= 0:
        at += 1
    return at


def _cell(point: Vector, voxel: float) -> tuple[int, ...]:
    return tuple(math.floor(value / voxel + 0.500001) for value in point)


def _own_light(species: Species, census: Counter, cell: tuple[int, ...]) -> float:
    shade, (x, y, z), light = species.settings.shade, cell, 1.0
    for depth in range(shade.depth + 1):
        for dx, dy in product(range(-depth, depth + 1), repeat=2):
            others = census[x + dx, y + dy, z + depth] - (depth == 0)
            light *= (1 - shade.strength / shade.falloff**depth) ** others
    return light


def _among_neighbors(point: Vector, top: float, voxel: float, site: Site) -> float:
    x, y, down = (value / max(top, 4 * voxel) for value in (*point[:2], top - point[2]))
    out = math.hypot(x, y)
    depth = (site.crowding or 0) * (10 * min(max(down, 0), 1) ** 3 + 12 * out**2)
    if site.open_toward is not None:
        facing = math.cos(math.atan2(y, x) - math.radians(site.open_toward)) * out / (out + 0.02)
        depth *= min(max(0.4 - facing, 0), 1)
    for dx, dy, share in site.neighbors:
        way = (point[0] * dx + point[1] * dy) / (share * (dx**2 + dy**2))
        depth += (max(way - 0.7, 0) / 0.3) ** 2
    return math.exp(-depth)
