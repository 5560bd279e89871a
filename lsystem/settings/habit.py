"""The keys of a species that shape its habit without touching a rule."""

from .values import Settings


class HabitSettings(Settings):
    pass
