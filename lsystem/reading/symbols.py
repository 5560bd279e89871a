"""Typeset symbols and expressions to ASCII, and the comments beside them."""

import re
import unicodedata
from collections.abc import Container
from functools import lru_cache

from ..errors import InputError
from ..settings.spelling import shown
from .tree import Line

Names = tuple[str, ...]
"""The modules of several letters, and those of `,` `;` `#` that a species uses as symbols."""

_LOOK_ALIKES = {
    "-": "−–—‐‑﹣",
    "^": "∧ˆ⌃",
    "*": "∗×·⋅",
    "'": "’‘′´`",
    '"': "”“″",
    "|": "∣│",
    "/": "∕⁄",
    "\\": "∖",
    "~": "∼˜",
    "<=": "≤⩽",
    ">=": "≥⩾",
    "!=": "≠",
    "->": "→⟶⇒⟹↦➔➜➝➞⇨⭢\uf0e0\uf0ae",
    "^2": "²",
    "^3": "³",
    "": "°◦˚º",
}
_TO_ASCII = {ord(odd): plain for plain, odds in _LOOK_ALIKES.items() for odd in odds} | {
    wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)
}
_SUBSCRIPT = re.compile("[₀-₉]+|[ₐ-ₜᵢ-ᵥⱼ]+")
_PARENTHESIS = re.compile(r"([()])")
_WORD = re.compile(r"[^\W\d_]{3,}")
_COMMENT_MARK = re.compile(r"(?<![^ ;])//(?!/)|(?<![^ ]);")
_PHRASE = re.compile(
    r"(?<![A-Za-z])(?=[A-Za-z ]{0,20}[aeiou])[A-Za-z][a-z]++(?: [a-z]++){0,3} [a-z]{3,}+(?![A-Z])"
    r"|(?i:\b(?:draws?|forward|moves?|turns?|push|pop|save|restore|nothing)\b)"
)


def ascii_operators(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFC", text).translate(_TO_ASCII)


def ascii_expression(text: str) -> str:
    """r₁ becomes r1, and wᵣ becomes w_r."""
    text = ascii_operators(text)
    return _SUBSCRIPT.sub(lambda match: ("" if match[0].isdigit() else "_") + _raised(match), text)


def ascii_symbols(text: str) -> str:
    """A row of modules: Fₗ and F_{l} become F_l, and their parameters are expressions."""
    if text.isascii() and "_{" not in text:
        return text
    text = re.sub(r"(?<=[A-Za-z])_\{([a-z]|[0-9]+)\}", r"_\1", ascii_operators(text))
    masked = mask(text)
    return ascii_expression(
        _SUBSCRIPT.sub(
            lambda match: match[0] if masked[match.start()] == "\0" else "_" + _raised(match), text
        )
    )


def _raised(subscript: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", subscript[0])


@lru_cache(maxsize=64)  # Each stage asks about the same few lines.
def mask(text: str) -> str:
    """`text` with all that stands inside parentheses replaced by NUL, one for one."""
    if "(" not in text:
        return text
    depth, pieces = 0, []
    for piece in _PARENTHESIS.split(text):
        depth = max(0, depth - (piece == ")"))
        pieces.append("\0" * len(piece) if depth else piece)
        depth += piece == "("
    return "".join(pieces)


@lru_cache(maxsize=8)
def _any_name(names: Names) -> re.Pattern[str]:
    return re.compile("|".join(map(re.escape, sorted(names, key=len, reverse=True))))


def without_names(text: str, names: Names) -> str:
    """What is left of a row of modules without its parameters and its names."""
    return _any_name(names).sub("\0", mask(text)) if names else mask(text)


def has_prose(text: str, names: Names) -> bool:
    """Whether, outside parameters, there is a word of a human language."""
    words = _WORD.findall(without_names(text, names))
    return any(word[1:].islower() and re.search("[a-eg-z]{2}", word) for word in words)


def refuse_sentence(word: Line, names: Names, symbols: Container[str] = ()) -> None:
    """A legend such as `F: draw forward` would pass for a row of symbols."""
    for phrase in _PHRASE.findall(without_names(word.text, names)):
        if any(letter not in symbols for letter in phrase if letter not in "f "):
            raise InputError(
                word.place,
                f"{shown(phrase)} reads as words, not symbols; "
                "start a comment with #, or list modules of several letters under names",
            )


def is_remark(text: str, names: Names) -> bool:
    """Whether a whole line is a comment after `//` or `;`."""
    is_marked = text.startswith(("//", "; ")) and not re.search(r"^. ?(->|=)|\[", text)
    return is_marked and has_prose(re.split(r"(?<=\w) +(?:#|// )", text)[0], names)


def without_comment(line: Line, names: Names, letters: Container[str] = ()) -> str:
    """The stripped text before any `#`, `//` or `;` comment. All three can be symbols too.

    So what could be modules is kept or refused: `names`, and words made of `letters`, which have rules.
    """
    text = line.text.strip()
    if text.startswith("#"):
        return ""
    text, _, comment = text.partition(" #")
    starts_like_modules = re.match(r"F|[^\s#].*[][+()]", comment) or comment.startswith(names)
    if starts_like_modules and not has_prose(comment, names):
        raise InputError(
            line.place,
            "this # may be a symbol or start a comment; remove the space before it, or add one after it",
        )
    for mark in list(_COMMENT_MARK.finditer(text))[-4:]:
        before, after = text[: mark.start()], text[mark.end() :]
        start = re.split(r"[^\w ,.'-]", after)[0]
        starts_rule = re.match(r" *\w+ *(?:=|-+>|→)", after)
        if before.count("[") == before.count("]") and has_prose(start, names) and not starts_rule:
            if all(letter in letters for letter in re.findall("[a-eg-z]", without_names(after, names))):
                advice = "start a comment with #, or remove the space before the symbols"
                raise InputError(
                    line.place, f"{shown(text[mark.start() :])} may be symbols or a comment; {advice}"
                )
            return before.strip()
    return text.strip()
