"""What a forest tells one tree about the place where it stands."""

from dataclasses import dataclass
from typing import Any

from ..errors import InputError, Place
from ..settings import spelling
from ..settings.habit import HabitSettings

_KEYS = ("age", "crowding", "open_toward")


@dataclass(frozen=True)
class Site:
    """One tree's `age`, `crowding` and `open_toward`, as in a species file. None leaves the species' own."""

    age: float | None = None
    crowding: float | None = None
    open_toward: float | None = None
    neighbors: tuple[tuple[float, float, float], ...] = ()
    """(dx, dy, share) for each: its trunk in meters from this one, and this crown's share of the way."""

    def __post_init__(self) -> None:
        for key in _KEYS:
            if (value := getattr(self, key)) is not None:
                object.__setattr__(self, key, _number(key, value, is_share=key != "open_toward"))
        try:
            rows = [(dx, dy, share) for dx, dy, share in self.neighbors]
        except (TypeError, ValueError):
            raise InputError(Place("neighbors"), "each needs three numbers; write (dx, dy, share)") from None
        neighbors = tuple(
            (_number("neighbors", dx), _number("neighbors", dy), _number("neighbors", share, is_share=True))
            for dx, dy, share in rows
        )
        object.__setattr__(self, "neighbors", neighbors)

    def over(self, settings: HabitSettings) -> "Site":
        """With what the species sets, wherever this says nothing."""
        own = {key: getattr(settings, key) for key in _KEYS if key in settings.model_fields_set}
        return Site(**own | self.parameters(), neighbors=self.neighbors) if own else self

    def parameters(self) -> dict[str, float]:
        """Those of `age`, `crowding` and `open_toward` that are set."""
        return {key: value for key in _KEYS if (value := getattr(self, key)) is not None}


def _number(key: str, value: Any, is_share: bool = False) -> float:
    try:
        number = spelling.number(value)
    except (TypeError, ValueError) as error:
        raise InputError(Place(key), str(error)) from None
    if is_share and not 0 <= number <= 1:
        raise InputError(Place(key), f"{number:g} is out of range; use 0 to 1")
    return number
