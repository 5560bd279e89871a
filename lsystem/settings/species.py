"""The keys of a species file. Meters, degrees, Z up."""

from typing import Literal

from .growth import GrowthSettings
from .habit import HabitSettings
from .look import LookSettings
from .values import Format, Settings, setting


class _Heading(Settings):
    format: Format = 1
    name: str | None = setting(None, "What to call it; the file's name if left out.")
    # The reader acts on these two and takes them out, so here they are always None.
    dialect: Literal["lindenwood", "fractint", "cpfg", "lpy", "houdini"] | None = setting(
        None, "The program that the grammar was written for. Left out, it is found from the text."
    )
    entry: str | None = setting(None, "Which entry of a Fractint file; the first if left out.")


# Keys are listed from the last base to the first.
class SpeciesSettings(LookSettings, HabitSettings, GrowthSettings, _Heading):
    """A Lindenwood species: an L-system and how to draw it."""
