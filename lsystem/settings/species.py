"""The keys of a species file. Meters, degrees, Z up."""

from .growth import GrowthSettings
from .habit import HabitSettings
from .look import LookSettings
from .values import Format, Settings, setting


class _Heading(Settings):
    format: Format = 1
    name: str | None = setting(None, "What to call it; the file's name if left out.")


# Keys are listed from the last base to the first.
class SpeciesSettings(LookSettings, HabitSettings, GrowthSettings, _Heading):
    """A Lindenwood species: an L-system and how to draw it."""
