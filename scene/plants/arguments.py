"""Checks the arguments of public calls as the same keys in a file are checked."""

from typing import Any, TypeVar

from pydantic import ValidationError

from lsystem import InputError
from lsystem.errors import Place
from lsystem.reading.messages import describe
from lsystem.settings.values import Settings

_Model = TypeVar("_Model", bound=Settings)


def checked(call: str, model: type[_Model], **keys: Any) -> _Model:
    try:
        return model.model_validate(keys)
    except ValidationError as failure:
        raise InputError(Place(call), describe(failure.errors()[0], model)) from None


def check_type(call: str, value: object, kind: type, advice: str) -> None:
    if not isinstance(value, kind):
        raise InputError(Place(call), f"it needs a {kind.__name__}, not a {type(value).__name__}; {advice}")
