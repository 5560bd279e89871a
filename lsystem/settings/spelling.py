"""Numbers, ranges and colors, from the ways people spell them. Each raises ValueError with advice."""

import math
import re
from typing import Any

LARGEST = 1e6

_DASHES = str.maketrans("−–—‐‑", "-----")
_DECIMAL = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_DECIMAL_COMMA = re.compile(r"[-+]?([0-9]+),([0-9]+)")
_FRACTION = re.compile(r"([-+]?[0-9.]+) ?/ ?([0-9.]+)")
_DEGREES = re.compile(r" ?([°º˚◦]|deg|degrees?)$", re.IGNORECASE)
_NOT_FINITE = re.compile(r"[-+]?\.?(nan|inf|infinity)", re.IGNORECASE)


def shown(value: Any) -> str:
    """A value as a message quotes it."""
    if isinstance(value, dict):
        return "a group of keys"
    if isinstance(value, list | tuple):
        return f"a list of {len(value)}"
    text = str(value)
    return "an empty value" if value is None else repr(text if len(text) <= 60 else text[:57] + "...")


def _bare(text: str) -> str:
    return _DEGREES.sub("", text.strip().translate(_DASHES))


def is_number(text: str) -> bool:
    """Whether `text` is meant as one number, be it an unusable one."""
    return any(kind.fullmatch(_bare(text)) for kind in (_DECIMAL, _DECIMAL_COMMA, _NOT_FINITE))


def number(value: Any, largest: float = LARGEST) -> float:
    if isinstance(value, str):
        found = _parse_number(value)
    elif isinstance(value, bool) or not hasattr(value, "__float__"):
        raise ValueError(f"{shown(value)} is not a number; write one such as 5")
    else:
        found = value
    if not abs(found) < math.inf:
        raise ValueError(f"{shown(value)} is not a finite number; write one such as 5")
    if abs(found) > largest:
        raise ValueError(f"{shown(value)} is too large; stay within {largest:,.0f}")
    return float(found)


def _parse_number(value: str) -> float:
    text = _bare(value)
    if _DECIMAL.fullmatch(text):
        return float(text)
    if _NOT_FINITE.fullmatch(text):
        return math.nan
    if match := _DECIMAL_COMMA.fullmatch(text):
        before, after = match.groups()
        thousands = len(after) == 3
        pair = len(after) == 2 and before < after and (len(before) == 2 or after[1] == "0")
        if before != "0" and (thousands or pair):
            other = text.replace(",", "") if thousands else f"[{text.replace(',', ', ')}]"
            raise ValueError(
                f"the comma in {shown(value)} is ambiguous; write {text.replace(',', '.')} or {other}"
            )
        return float(text.replace(",", "."))
    match = _FRACTION.fullmatch(text)
    if match and all(map(_DECIMAL.fullmatch, match.groups())) and float(match[2]):
        return float(match[1]) / float(match[2])
    raise ValueError(f"{shown(value)} is not a number; write one such as 5, with no unit")


def whole_number(value: Any) -> int:
    """Exact up to 64 bits, for seeds."""
    if isinstance(value, str):
        if re.fullmatch(r"[1-9][0-9]{0,2}([, _][0-9]{3})+", value):
            value = re.sub(r"[, _]", "", value)
        if re.fullmatch(r"[1-9][0-9]{0,2}\.000", value):
            raise ValueError(f"the point in {shown(value)} is ambiguous; write digits only")
        if re.fullmatch(r"[-+]?[0-9]{1,20}", value):
            value = int(value)
    found = number(value, largest=2.0**64)
    if not found.is_integer():
        raise ValueError(f"{shown(value)} is not a whole number; write one such as {round(found)}")
    return value if isinstance(value, int) else int(found)


def number_range(value: Any) -> tuple[float, float]:
    if (
        isinstance(value, str)
        and not is_number(value)
        and re.search(r"[0-9°] ?(\.\.|-|–|to|,) ?[0-9]", value)
    ):
        raise ValueError(f"{shown(value)} is not a number; write a range as [min, max]")
    ends = value if isinstance(value, list | tuple) else [value]
    if len(ends) not in (1, 2):
        raise ValueError(f"{shown(value)} is not a range; write [min, max], with points for decimals")
    low, high = number(ends[0]), number(ends[-1])
    if low > high:
        raise ValueError(f"the range [{low:g}, {high:g}] runs backwards; write [{high:g}, {low:g}]")
    return low, high


def numbers(value: Any) -> list[float]:
    """From a list, or from text such as `(0, 0, -1)` or `0 0 -1`."""
    if isinstance(value, str):
        value = re.split(r" ?[,;] | " if " " in value.strip() else ",", value.strip("() "))
    return [number(part) for part in (value if isinstance(value, list | tuple) else [value])]


def color(value: Any) -> tuple[float, float, float]:
    """sRGB from 0 to 1. Three whole numbers, one of them above 1, count from 0 to 255."""
    advice = "write #rrggbb, a name such as brown, or three numbers from 0 to 1"
    if isinstance(value, str) and not re.fullmatch(r"[-0-9.(][-0-9.]*[ ,][-0-9., ]+\)?", value):
        red, green, blue = (channel / 255 for channel in _named_color(value, advice))
        return red, green, blue
    channels = numbers(value) if isinstance(value, str | list | tuple) else []
    if len(channels) != 3:
        raise ValueError(f"{shown(value)} is not a color; {advice}")
    top = 255 if max(channels) > 1 and all(channel.is_integer() for channel in channels) else 1
    if min(channels) < 0 or max(channels) > top:
        raise ValueError(f"[{', '.join(f'{channel:g}' for channel in channels)}] is not a color; {advice}")
    return channels[0] / top, channels[1] / top, channels[2] / top


def _named_color(value: str, advice: str) -> tuple[int, ...]:
    text = re.sub(r"[\s_]|(?<=[a-z])-", "", value.lower())
    if match := re.fullmatch(r"(?:#|0x)?([0-9a-f]{6})", text):
        return tuple(bytes.fromhex(match[1]))
    # Imported here, since most files need neither and start-up time counts.
    from difflib import get_close_matches

    from PIL import ImageColor

    try:
        channels = ImageColor.getrgb(text)
    except (ValueError, OverflowError):
        close = get_close_matches(text[:40], ImageColor.colormap, n=1, cutoff=0.75)
        advice = f"did you mean {close[0]}?" if close else advice
        raise ValueError(f"{shown(value)} is not a color; {advice}") from None
    if channels[3:] not in ((), (255,)) or max(channels) > 255 or min(channels) < 0:
        raise ValueError(f"{shown(value)} is not an opaque color; {advice}")
    return channels[:3]
