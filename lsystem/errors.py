"""How mistakes in a user's input are reported."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol


@dataclass(frozen=True)
class Place:
    """Where some input stands: a file and a line from 1, or a flag such as `--set angle` with no line."""

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}"


class Origin(Protocol):
    """The file that some settings came from, for the layers that check them but read no file."""

    @property
    def folder(self) -> Path:
        """Where the paths in it start from."""
        ...

    def place(self, *keys: str | int) -> Place:
        """Where the setting at these nested keys stands."""
        ...


class _Report(Exception):
    def __init__(self, place: Place, message: str) -> None:
        super().__init__(place, message)
        self.place = place
        self.message = message

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


class InputError(_Report, ValueError):
    """Input that cannot be used. Prints as `file:line: what is wrong; what to do`."""


class InputWarning(_Report, UserWarning):
    """Input that can be used, but is probably not what its author meant."""


@contextmanager
def reported_at(place: Place) -> Iterator[None]:
    """A fault in a texture or a model is reported at the setting that names the file."""
    try:
        yield
    except InputError as error:
        raise InputError(place, error.message) from None
