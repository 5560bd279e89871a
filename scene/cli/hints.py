"""What a command suggests, beside its result."""

import sys
from collections.abc import Iterable

from ..plants.sources import SpeciesSource, TreeSource


def suggest_like(sources: Iterable[TreeSource]) -> None:
    """One line, however many of them are bare grammars."""
    bare = [source.name for source in sources if isinstance(source, SpeciesSource) and source.species.is_bare]
    if bare:
        advice = "to make a tree of it, add --like oak, or any other species"
        print(f"lindenwood: {bare[0]} is a bare grammar; {advice}", file=sys.stderr)
