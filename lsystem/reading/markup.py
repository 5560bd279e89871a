"""Takes the Markdown, HTML and TeX off a grammar that was copied from a web page, line for line."""

import html
import re

from .keys import AnyFile, fields, proper_key
from .pasted import PastedText
from .rules import has_arrow
from .symbols import has_prose
from .tree import Line

_FENCE = re.compile(r" *(?:`{3,}|~{3,}) ?[\w+-]*")
_MARKS = [
    (r"</?(?:code|pre|b|i|em|strong|p|li|ul|ol|tt|br ?/?)>", ""),
    (r"(?<=`),? (?:and|or) (?=`)", ", "),
    (r"(?<=`)\.$", ""),
    (r"(?<![^\s(:=,])(`{1,2})(?! *->) ?([^`]*?) ?\1(?![^\s),;:.=])", r"\2"),
    (r"(?<![^\s])(\*\*|__)(?=[^\s*_])(.+?)(?<=\S)\1(?![^\s:,;=])|^([-+* ]*)\*\*([\w ]+:)\*\*", r"\2\3\4"),
    (r"^((?: *[-+*] )? *)([*_])([A-Za-z][a-z ]{3,}:?)\2", r"\1\3"),
    (r"^\| *([A-Za-z][A-Za-z ]{3,}?[0-9]*):? *\| +(.*?) *\|$", r"\1: \2"),  # a row of a table
]
_ENTITY = re.compile(
    r"&(?:gt|lt|amp|quot|nbsp|rarr|rArr|minus|deg|omega|delta|theta|#[0-9]{2,4}|#x[0-9a-fA-F]{2,4});"
)
_TEX_ARROW = re.compile(
    r"\\(?:(?:[Ll]ong)?[Rr]ightarrow|(?:long)?mapsto|to(?![a-z])|xrightarrow\{([0-9.]+)\}) ?"
)
_TEX = [
    (r"\\(?:text|mathrm|mathtt|texttt)\{([^{}]*)\}", r"\1"),
    (r"\^(?:\\circ|\{\\circ\})", "°"),
    (r"\\omega\b", "ω"),
    (r"\\(?:delta|theta)\b", "δ"),
]
_TABLE_RULE = re.compile(r"\|(?: *:?-{3,}:? *\|)+")
_LIST_MARK = re.compile(r" *(?:[0-9]{1,2}[.)]|[+▪◦–]) +(?=([^\W\d][\w ]{0,30}?) ?[:=]|`)")


def without_markup(lines: list[Line]) -> list[Line]:
    texts = [line.text for line in lines]
    if all(text.startswith(">") for text in texts if text) and not has_arrow("".join(texts)[:4]):
        texts = [re.sub("^> ?", "", text) for text in texts]  # a block quote
    for index, text in enumerate(texts):
        if _TABLE_RULE.fullmatch(text):
            texts[index] = ""
            if index:
                texts[index - 1 : index + 2] = _table_top(*texts[index - 1 : index + 2])
    has_tex = any(_TEX_ARROW.search(text) and not has_arrow(text) for text in texts)
    bullets = {
        mark[0].strip() for text in texts if (mark := _LIST_MARK.match(_plain(text))) and _is_key(mark[1])
    }
    bare = [Line(_bare(text, has_tex, bullets), line.place) for text, line in zip(texts, lines, strict=True)]
    is_title = PastedText(bare, is_plain=True).is_title
    has_fences, is_inside = any(map(_FENCE.fullmatch, texts)), False
    for index, (text, place) in enumerate(bare):
        is_fence = bool(_FENCE.fullmatch(texts[index]))
        is_inside ^= is_fence
        if is_fence or (has_fences and not is_inside and _is_talk(text) and is_title(text.strip(" :"))):
            bare[index] = Line("", place)
    return bare


def _table_top(header: str, rule: str, *below: str) -> list[str]:
    """A table's header may hold the keys for the row below, or a setting, or only names for the columns."""
    keys, *rows = (
        re.split(r" +\| +", row.strip().removeprefix("|").removesuffix("|").strip())
        for row in (header, *below)
    )
    keys = [_plain(key).strip(":") for key in keys]
    if rows and len(rows[0]) == len(keys) > 1 and all(map(_is_key, keys)):
        return [
            "",
            rule,
            "; ".join(f"{key}: {_plain(cell)}" for key, cell in zip(keys, rows[0], strict=True)),
        ]
    return [header if _is_key(keys[0]) else "", rule, *below]


def _is_key(word: str | None) -> bool:
    return len(word or "") > 1 and proper_key(AnyFile, str(word)) in fields(AnyFile)


def _is_talk(text: str) -> bool:
    """A sentence beside a fenced grammar. One that gives a number may be setting it."""
    return has_prose(text, ()) and not re.search(r"(?i)[0-9]", text) and not _is_key(text.strip(" :"))


def _plain(text: str) -> str:
    for pattern, replacement in _MARKS if len(text) < 2000 else ():
        text = re.sub(pattern, replacement, text)
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]).replace("\xa0", " "), text).rstrip()


def _bare(text: str, has_tex: bool, bullets: set[str]) -> str:
    """`bullets` are the list marks that stand before a key somewhere, and so are no symbols."""
    is_item = re.match(r" *[-+*] +`", text)
    text = re.sub(r"^( *[-*]) +", r"\1 ", plain) if (plain := _plain(text)) != text else text
    mark = re.match(r"( *)(\S{1,3}) +(?!-+>|[→=:])", text)
    if mark and mark[2] not in "-*" and (mark[2] in bullets or is_item):
        text = f"{mark[1]}- {text[mark.end() :]}"
    if has_tex and (_TEX_ARROW.search(text) or not has_arrow(text)):
        text = _TEX_ARROW.sub(lambda arrow: f"-({arrow[1]})-> " if arrow[1] else "→ ", text)
        text = re.sub(r"(?<![^\s:=,])\${1,2}([^$]*)\${1,2}(?![^\s,;.:=])|\\\((.*?)\\\)|^\$\$$", r"\1\2", text)
        for pattern, replacement in _TEX:
            text = re.sub(pattern, replacement, text)
    return text
