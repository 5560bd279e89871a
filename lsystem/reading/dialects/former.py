"""How `dialect: lindenwood` reads a lone Fractint entry: as release 1.0.0 did, with our own turtle."""

import re

from ...errors import InputError
from ..tree import Line

_OPENING = re.compile(r"[^\s{:=#;]+ *\{")
_SCALE = re.compile(r"@([IQ]{0,2})([0-9]*\.?[0-9]+)")


def as_plain_text(lines: list[Line]) -> list[Line]:
    """The lines in our own spelling if they are a Fractint entry, or else as they are."""
    filled = [Line(text, line.place) for line in lines if (text := line.text.partition(";")[0].strip())]
    if not filled or not _OPENING.fullmatch(filled[0].text):
        return lines
    result: dict[str, Line] = {}
    for text, place in filled[1:]:
        text = text.upper().removesuffix("}").replace(" ", "")
        found = re.fullmatch(r"(ANGLE)=?([1-9][0-9]{0,5})|(AXIOM=?|.=)(.*)", text)
        if text and (not found or re.search(r"[!\\/DM@]", _SCALE.sub("", found[4] or ""))):
            raise InputError(place, "this needs Fractint's own reading; add --dialect fractint")
        if found and found[1]:
            result["angle"] = Line(f"angle = {360 / int(found[2])}", place)
        elif found:
            start = "axiom = " if len(found[3]) > 2 else f"{_word(found[3][0])} -> "
            earlier = result.get(start, Line(start, place))
            result[start] = Line(earlier.text + _word(found[4]), earlier.place)
    return [Line("", filled[0].place), *result.values()]


def _word(text: str) -> str:
    def scale(found: re.Match[str]) -> str:
        factor = f"sqrt({found[2]})" if "Q" in found[1] else found[2]
        return f'"(1/{factor})' if "I" in found[1] else f'"({factor})'

    return _SCALE.sub(scale, re.sub(r"[C<>][0-9]+", "", text).replace("G", "f"))
