"""The book's subscripted letters, such as F_l and F_r, as modules of their own."""

import re
from typing import Any

from ..settings.look import Step
from ..settings.species import SpeciesSettings
from .symbols import without_names

_SUBSCRIPTED = re.compile(r"[A-Za-z]_(?:[0-9]+|[a-z])")


def declare_subscripts(species: SpeciesSettings) -> dict[str, Any]:
    """The `names` and `steps` that a species needs for them: each is a name, and a subscripted F draws."""
    rules = [rule.partition("->") for rule in species.rules + species.draw]
    heads = [left.partition(":")[0].strip() for left, _, _ in rules]
    words = [species.axiom, *heads, *(right.partition(":")[0] for _, _, right in rules)]
    found = []
    if "_" not in {*heads, *species.organs, *species.steps}:
        declared = tuple(name for name in species.names if name)
        rests = (without_names(word, declared) for word in words if "_" in word)
        found = [name for rest in rests for name in _SUBSCRIPTED.findall(rest)]
    if "Fl" in heads and "Fr" in heads:  # Copying from a PDF flattens subscripts.
        found += ["Fl", "Fr"]
    names = [name for name in dict.fromkeys(found) if name not in species.names]
    steps = {name: Step() for name in names if name[0] == "F" and name not in species.organs}
    return {"names": species.names + names, "steps": steps | species.steps} if names else {}
