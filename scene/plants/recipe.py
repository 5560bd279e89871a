"""What a baked tree records about itself: how to grow it again."""

import json
from pathlib import PurePath
from typing import Any

from pydantic import BaseModel

from lsystem import Tree
from lsystem.settings.look import Backdrop

MAGIC = b"pbj\0\n\r"
"""What every .bam starts with."""
FORMAT = 1
TAG_PREFIX = "lindenwood-"
FORMAT_TAG = f"{TAG_PREFIX}format"
FOREST_TAG = f"{TAG_PREFIX}forest"
_TEXT_FIELDS = ("name", "file", "species")


class Recipe(BaseModel):
    """Each field is one tag: text as it is, and the rest as JSON."""

    format: int = FORMAT
    name: str
    file: str
    """The species file's name without its folder. Its ending says how `species` is to be read."""
    species: str
    overrides: list[str]
    seed: int
    season: float
    linear: bool
    """Whether its vertex colors are."""
    figures: dict[str, Any]
    """As `Tree.figures`."""
    backdrop: Backdrop | None
    neighbors: list[tuple[float, float, float]] = []
    """Those of its Site. The Site's other keys are among the `overrides`."""

    @classmethod
    def of(cls, tree: Tree, season: float, linear: bool) -> "Recipe":
        species, document = tree.species, tree.species.document
        return cls(
            name=species.name,
            file=PurePath(document.file).name,
            species=document.text,
            overrides=[
                *document.overrides,
                *(f"{key}={each!r}" for key, each in tree.site.parameters().items()),
            ],
            seed=tree.seed,
            season=season,
            linear=linear,
            figures=tree.figures(),
            backdrop=species.settings.backdrop,
            neighbors=list(tree.site.neighbors),
        )

    @classmethod
    def from_tags(cls, tags: dict[str, str]) -> "Recipe":
        """Raises ValueError if one is missing or damaged."""
        texts = {name: tags[TAG_PREFIX + name] for name in cls.model_fields if TAG_PREFIX + name in tags}
        return cls.model_validate(
            {name: text if name in _TEXT_FIELDS else json.loads(text) for name, text in texts.items()}
        )

    def tags(self) -> dict[str, str]:
        return {
            TAG_PREFIX + name: value if name in _TEXT_FIELDS else json.dumps(value)
            for name, value in self.model_dump(mode="json").items()
        }
