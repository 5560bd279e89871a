"""Bytes to text, and text to clean lines."""

import codecs
import re
from pathlib import Path

from .. import limits
from ..errors import InputError, Place
from .tree import Line

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_LINE_END = re.compile("\r*\n|[\r\x85\u2028\u2029]")
_ODD_SPACE = re.compile("[\x0b\x0c\xa0\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\x1a\xad\u200b-\u200f\u202a-\u202e\u2060-\u2064\ufeff]")
_NOT_TEXT = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LONGEST_GAP = re.compile(r" {200,}")


def read_text(path: Path) -> str:
    """The text of a species or forest file, with `\\n` for line ends."""
    place = Place(str(path))
    try:
        with path.open("rb") as stream:
            content = stream.read(limits.FILE_BYTES.value + 1)
        size = max(len(content), path.stat().st_size)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(place, f"cannot read the file ({reason}); check the path") from None
    limits.FILE_BYTES.check(size, place, "check that it is the right file")
    return _LINE_END.sub("\n", _decode(content, place.file))


def _decode(content: bytes, file: str) -> str:
    encodings = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not encodings and content.count(0) > len(content) // 4:
        encodings = ["utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"]
    line = 1
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            return content.decode(encoding)
        except UnicodeDecodeError as error:
            line = content.count(b"\n", 0, error.start) + 1
            # Part UTF-8 and part not: as Windows-1252, its arrows would turn into letters.
            if not content.decode("utf-8", "ignore").isascii():
                break
    if not encodings and b"{" in content and re.sub(rb";[^\r\n]*", b"", content).isascii():
        return content.decode("cp437")  # Fractint ran on DOS, and only its comments hold such letters.
    raise InputError(Place(file, line), "this is not text in any one known encoding; save it as UTF-8")


def numbered_lines(text: str, file: str) -> list[Line]:
    """The lines of `text`, with ordinary spaces for tabs and the like, and nothing invisible."""
    limits.FILE_BYTES.check(len(text), Place(file), "check that it is the right file")
    text = _ODD_SPACE.sub(" ", _INVISIBLE.sub("", _LINE_END.sub("\n", text)))
    if stray := _NOT_TEXT.search(text):
        place = Place(file, text.count("\n", 0, stray.start()) + 1)
        raise InputError(
            place, f"U+{ord(stray[0]):04X} is not a text character; save the file as plain UTF-8"
        )
    # Endless runs of spaces would make the patterns of later stages slow.
    lines = _LONGEST_GAP.sub(" " * 200, text.expandtabs(4)).split("\n")
    return [Line(line.rstrip(), Place(file, number)) for number, line in enumerate(lines, 1)]
