"""YAML to a tree that keeps text as text and knows each line."""

from collections.abc import Iterable, Iterator, Mapping, Sized
from typing import Any, NamedTuple, cast

import yaml

from .. import limits
from ..errors import InputError, Place

# Only its events are used: that part of either loader needs no recursion and builds no objects.
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = ("", "~", "null", "Null", "NULL")


class Node(NamedTuple):
    """A value and its place; under a key, the key's place."""

    value: "str | list[Node] | dict[str, Node] | None"
    place: Place

    @classmethod
    def of(cls, data: Any, place: Place) -> "Node":
        """From Python values, as if a file had held them."""
        if isinstance(data, Mapping):
            return cls({str(key): cls.of(value, place) for key, value in data.items()}, place)
        if hasattr(data, "tolist"):  # NumPy's arrays and numbers
            return cls.of(data.tolist(), place)
        if isinstance(data, Sized) and not isinstance(data, str | bytes):  # Panda3D's vectors too
            return cls([cls.of(item, place) for item in cast(Iterable[Any], data)], place)
        return cls(None if data is None else str(data), place)

    def entries(self) -> "dict[str, Node]":
        """The keys under this node; none unless it is a mapping."""
        return self.value if isinstance(self.value, dict) else {}

    def height(self) -> int:
        """The levels of nesting below this node."""
        below = self.value if isinstance(self.value, list) else self.entries().values()
        return max((node.height() + 1 for node in below), default=0)

    def plain(self) -> Any:
        if isinstance(self.value, dict):
            return {key: node.plain() for key, node in self.value.items()}
        if isinstance(self.value, list):
            return [node.plain() for node in self.value]
        return self.value


NOT_YAML = "this is not valid YAML"


class Line(NamedTuple):
    text: str
    place: Place

    @property
    def indent(self) -> int:
        return len(self.text) - len(self.text.lstrip())


def add_key(mapping: dict[str, Node], key: str, node: Node) -> None:
    if key in mapping:
        first = mapping[key].place.line
        where = f", first on line {first}" if first else ""
        raise InputError(node.place, f"{key} is given twice{where}; keep one of them")
    mapping[key] = node


def parse_yaml(lines: list[Line]) -> Node:
    builder = _Builder(lines)
    try:
        return builder.document()
    except yaml.YAMLError as error:
        problem = getattr(error, "problem", None) or "unreadable text"
        # An unclosed bracket or quote is noticed far from where it was opened.
        context = getattr(error, "context", None) or ""
        opened = "flow" in context or "scanning" in context
        mark = getattr(error, "context_mark" if opened else "problem_mark", None)
        if "nesting" in problem:  # Some builds of libyaml look ahead, and refuse before we do.
            builder.check_depth(builder.deepest + 1, builder.place(mark))
        advice = "check the indentation, brackets and quotes here"
        if "escape" in problem or "hexdecimal" in problem:
            advice = "use single quotes around text with a backslash"
        raise InputError(builder.place(mark), f"{NOT_YAML} ({problem}); {advice}") from None


class _Builder:
    def __init__(self, lines: list[Line]) -> None:
        self.lines = lines
        self.events: Iterator[Any] = yaml.parse("\n".join(line.text for line in lines), _LOADER)
        self.deepest = min(limits.NESTING.value, 200)  # Python's stack sets a limit of its own.
        self.anchors: dict[str, tuple[Node, int]] = {}
        self.values = self.aliased = 0

    def place(self, mark: Any) -> Place:
        return self.lines[min(mark.line if mark else 0, len(self.lines) - 1)].place

    def document(self) -> Node:
        roots = [self.node(event, 0) for event in self.events if isinstance(event, yaml.NodeEvent)]
        if len(roots) > 1:
            raise InputError(roots[1].place, "a second document starts here; give it a file of its own")
        return roots[0] if roots else Node(None, self.place(None))

    def children(self, depth: int) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            self.check_depth(depth + 1, self.place(event.start_mark))
            yield event

    def check_depth(self, depth: int, place: Place) -> None:
        if depth > self.deepest:
            limits.NESTING.check(depth, place, "remove some brackets")
            raise InputError(place, "this is nested too deeply; remove some brackets")

    def node(self, event: Any, depth: int) -> Node:
        place = self.place(event.start_mark)
        if isinstance(event, yaml.AliasEvent):
            return self.alias(str(event.anchor), depth, place)
        if event.tag and event.tag.removeprefix("tag:yaml.org,2002:") not in (
            "str",
            "int",
            "float",
            "seq",
            "map",
        ):
            raise InputError(place, "YAML tags are not allowed; put text that starts with ! in quotes")
        before = self.values
        self.values += 1
        if isinstance(event, yaml.ScalarEvent):
            node = Node(None if not event.style and event.value in _NULLS else event.value, place)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Node([self.node(item, depth + 1) for item in self.children(depth)], place)
        else:
            node = Node(self.mapping(depth), place)
        if event.anchor:
            self.anchors[event.anchor] = node, self.values - before
        return node

    def alias(self, name: str, depth: int, place: Place) -> Node:
        if name not in self.anchors:
            raise InputError(place, f"*{name} names no earlier anchor; add &{name}, or put it in quotes")
        node, size = self.anchors[name]
        self.values += size
        self.aliased += size
        limits.ALIASES.check(self.aliased, place, "use fewer aliases")
        self.check_depth(depth + node.height(), place)
        return node

    def mapping(self, depth: int) -> dict[str, Node]:
        own: dict[str, Node] = {}
        for event in self.children(depth):
            key = self.node(event, depth + 1)
            name = event.value if isinstance(event, yaml.ScalarEvent) else key.value
            if not isinstance(name, str):
                raise InputError(key.place, "a key cannot be a list or a group; put it in quotes")
            add_key(own, name, Node(self.node(next(self.events), depth + 1).value, key.place))
        merged = own.pop("<<", None)
        if merged:
            for source in merged.value if isinstance(merged.value, list) else [merged]:
                if not isinstance(source.value, dict):
                    raise InputError(merged.place, "<< needs a group of keys; write <<: *anchor")
                own = source.value | own
        return own
