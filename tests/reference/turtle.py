"""The turtle, one command at a time."""

import math
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field

from lsystem import Species

from .commands import commands
from .organs import Placed, place
from .rewriter import Module, Word
from .traits import draw_traits
from .vectors import ZERO, Frame, Vector, moved, scaled

TURNS = {
    "left": (Frame.turned_left, 1),
    "right": (Frame.turned_left, -1),
    "around": (Frame.turned_left, 1),
    "up": (Frame.pitched_up, 1),
    "down": (Frame.pitched_up, -1),
    "roll_right": (Frame.rolled_right, 1),
    "roll_left": (Frame.rolled_right, -1),
}
NARROWING = 0.7
"""Of a bare !, when the width coefficient is 1."""


@dataclass
class Segment:
    """As one row of `lsystem.skeleton.Segments`."""

    start: Vector
    end: Vector
    left: Vector
    width: float
    parent: int
    distance: float
    depth: int
    style: int
    color: int
    carried: float = 0


@dataclass
class Polygon:
    color: int
    visited: list[Vector]
    marked: list[Vector] = field(default_factory=list)

    @property
    def corners(self) -> list[Vector]:
        return self.marked or self.visited


@dataclass
class Drawing:
    segments: list[Segment]
    organs: dict[str, list[Placed]]
    polygons: list[Polygon]


@dataclass
class State:
    """What [ saves and ] restores."""

    position: Vector
    step: float
    width: float
    frame: Frame = field(default_factory=Frame)
    second: Frame = field(default_factory=Frame)
    angle_factor: float = 1
    handedness: int = 1
    scale: float = 1
    color: int = 0
    distance: float = 0
    stride: Vector = ZERO
    segment: int = -1
    """The one that ends here, if any."""
    move: int = 0
    """The number of the step that ends here, drawn or not."""


def walk(species: Species, word: Word, seed: int = 0) -> Drawing:
    turtle = Turtle(species, seed)
    for module in word:
        turtle.obey(module)
    return turtle.finish()


class Turtle:
    def __init__(self, species: Species, seed: int) -> None:
        self.settings = settings = species.settings
        self.traits = traits = draw_traits(species, seed)
        self.scale = traits.drawn("scale", settings.scale)
        self.pull = traits.drawn("tropism", settings.tropism.strength)
        self.commands, self.corners = commands(species), species.engine.grammar.corners
        self.styles = {symbol: index for index, symbol in enumerate(settings.steps)}
        self.moves = 0
        foot = (0, 0, traits.drawn("lift", settings.lift) * self.scale)
        self.now = State(foot, traits.names["length"], traits.names["width"])
        self.saved: list[State] = []
        self.unfinished: list[Polygon] = []
        self.drawing = Drawing([], {symbol: [] for symbol in settings.organs}, [])
        # For `carried`: the length drawn so far, and the segments of each open branch.
        self.laid = 0.0
        self.branches: list[list[tuple[Segment, float]]] = [[]]

    def obey(self, module: Module) -> None:
        command, now, names = self.commands.get(module.symbol, "nothing"), self.now, self.traits.names

        def given(default: float) -> float:
            return module.values[0] if module.values else default

        match command:
            case "organ":
                self.place(module, given(1))
            case "draw" | "second_draw":
                frame = now.frame if command == "draw" else now.second
                self.draw(frame, given(now.step) * self.scale * now.scale, self.styles.get(module.symbol, -1))
            case "move" | "second_move":
                self.move(
                    now.frame if command == "move" else now.second, given(now.step) * self.scale * now.scale
                )
            case _ if command in TURNS:
                turn, sign = TURNS[command]
                sign *= 1 if command in ("around", "up", "down") else now.handedness
                degrees = given(180 if command == "around" else names["angle"] * now.angle_factor)
                now.frame = turn(now.frame, sign * degrees)
            case "save":
                self.saved.append(copy(now))
                self.branches.append([])
                now.step *= names["length_coefficient"]
                now.width *= names["width_coefficient"]
            case "restore":
                self.now = self.saved.pop()
                self.close_branch()
            case "level":
                now.frame = now.frame.levelled()
            case "open_polygon":
                self.unfinished.append(Polygon(self.color(), [] if self.corners else [now.position]))
                self.drawing.polygons.append(self.unfinished[-1])
            case "corner" if self.unfinished and not self.corners:
                self.unfinished[-1].marked.append(now.position)
            case "close_polygon" if self.unfinished:
                self.unfinished.pop()
            case _:
                self.adjust(command, given)
        if module.symbol in self.corners and self.unfinished:
            self.unfinished[-1].marked.append(self.now.position)

    def adjust(self, command: str, given: Callable[[float], float]) -> None:
        """The commands that only change how later ones draw."""
        now, names = self.now, self.traits.names
        match command:
            case "width":
                coefficient = names["width_coefficient"]
                now.width = given(now.width * (NARROWING if coefficient == 1 else coefficient))
            case "radius":
                now.width = 2 * given(now.width / 2)
            case "scale_width":
                now.width *= given(0.5)
            case "stretch":
                now.step *= given(names["length_coefficient"])
            case "color":
                now.color = max(math.floor(given(now.color + 1)), 0)
            case "scale_angle":
                now.angle_factor *= given(0.5)
            case "set_scale":
                now.scale = given(1)
            case "multiply_scale":
                now.scale *= given(0.5)
            case "divide_scale":
                now.scale /= given(0.5)
            case "mirror":
                now.handedness *= -1
            case "second_left" | "second_right":
                sign = now.handedness * (1 if command == "second_left" else -1)
                now.second = now.second.turned_left(sign * given(names["angle"] * now.angle_factor))

    def color(self) -> int:
        """0 is the bark's; the species' colors count from 1, and come round again."""
        return self.now.color and (self.now.color - 1) % len(self.settings.colors) + 1

    def move(self, frame: Frame, length: float) -> None:
        now = self.now
        now.stride = scaled(frame.heading, length)
        now.position = moved(now.position, now.stride, 1)
        now.distance += abs(length)
        now.segment = -1
        now.move = self.moves = self.moves + 1
        if self.unfinished and not self.corners:
            self.unfinished[-1].visited.append(now.position)

    def draw(self, frame: Frame, length: float, style: int) -> None:
        now = self.now
        start, parent, width = now.position, now.segment, abs(now.width * now.scale) * self.scale
        self.move(frame, length)
        depth = len(self.saved)
        segment = Segment(
            start, now.position, frame.left, width, parent, now.distance, depth, style, self.color()
        )
        now.segment = len(self.drawing.segments)
        self.drawing.segments.append(segment)
        self.branches[-1].append((segment, self.laid))
        self.laid += abs(length)
        if self.pull:
            now.frame = now.frame.bent(self.settings.tropism.direction, self.pull)

    def place(self, module: Module, factor: float) -> None:
        organ, now = self.settings.organs[module.symbol], self.now
        size = factor * self.scale * self.traits.drawn(f"size of {module.symbol}", organ.size)
        if size > 0:
            placed = place(organ, module.key, size, now.position, now.stride, now.frame)
            self.drawing.organs[module.symbol].extend(placed)

    def close_branch(self) -> None:
        for segment, laid_before in self.branches.pop():
            segment.carried = self.laid - laid_before

    def finish(self) -> Drawing:
        self.close_branch()
        if self.settings.pipe:
            for segment in self.drawing.segments:
                segment.width *= (segment.carried / (self.laid or 1)) ** (1 / self.settings.pipe)
        return self.drawing
