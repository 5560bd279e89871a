"""The left panel: the grammar, the whole file and the help, above the word that the grammar makes."""

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from lsystem.grammar.symbols import SYMBOLS

from ..growth import WORD_START
from ..workbench import Workbench
from .code import Code
from .commands import KEYS, Commands
from .keyboard import local_keys
from .theme import ACCENT, button, disabled, em, monospace, note, tab, tooltip

# A passage's key, its heading, what it is, and its least height in rows.
_PASSAGES = [
    ("axiom", "Axiom", "The word that growth starts from.", 1),
    ("rules", "Rules", "One a line: left < A(x) > right : condition -> successor : weight", 5),
    ("decomposition", "Decomposition rules", "Applied again and again after each step.", 2),
    ("draw", "Draw rules", "Applied once to the finished word, just before the turtle.", 2),
]
_MOUSE = [
    ("drag", "orbit"),
    ("right drag", "pan"),
    ("wheel", "zoom"),
    ("Q  E", "down, up"),
    ("Ctrl+click", "type into a slider"),
]
_WORD_EMS = 8.2


class GrammarPanel:
    def __init__(self, bench: Workbench, commands: Commands) -> None:
        self._bench, self._commands = bench, commands
        self.code = Code()
        self._predecessor = self._successor = ""

    def draw(self) -> None:
        bench = self._bench
        self.code.start(bench.draft.text, [*filter(None, [bench.mistake]), *bench.warnings])
        if imgui.begin_tab_bar("grammar"):
            for name, contents in (("Grammar", self._grammar), ("File", self._file), ("Help", self._help)):
                tab(name, contents, em(_WORD_EMS))
            imgui.end_tab_bar()
        self._word()

    def _grammar(self) -> None:
        draft = self._bench.draft
        for key, heading, about, rows in _PASSAGES:
            passage = draft.reading.passages[key]
            if key == "decomposition" and not (passage and (passage.text or passage.first_line)):
                continue  # Few species have any; they are begun under File.
            imgui.text_colored(ACCENT, heading)
            tooltip(about)
            if passage is None:
                note("Mend the mistake under File first.")
                continue
            text = self.code.box(key, passage.text, passage.first_line, rows)
            if text is not None and not self._commands.took_paste():
                draft.set_passage(key, text, gesture=key)
                self.code.typed(draft.text)
            if key == "rules":
                self._new_rule()

    def _new_rule(self) -> None:
        with monospace():
            imgui.set_next_item_width(em(4.2))
            self._predecessor = imgui.input_text_with_hint("##predecessor", "X", self._predecessor)[1]
            imgui.same_line()
            imgui.text_disabled("->")
            imgui.same_line()
            imgui.set_next_item_width(-em(6.2))
            self._successor = imgui.input_text_with_hint("##successor", "F[+X][-X]", self._successor)[1]
        entered = imgui.is_item_deactivated() and imgui.is_key_pressed(imgui.Key.enter)
        imgui.same_line()
        with disabled(not self._predecessor.strip()):
            if (button(f"{icons.ICON_FA_PLUS} Add rule") or entered) and self._predecessor.strip():
                self._bench.draft.add_rule(self._predecessor.strip(), self._successor.strip())
                self._predecessor = self._successor = ""

    def _file(self) -> None:
        draft = self._bench.draft
        text = self.code.box("file", draft.text, 1, 20)
        if text is not None and not self._commands.took_paste():
            draft.set_text(text, gesture="file")
            self.code.typed(draft.text)

    def _help(self) -> None:
        rows = {symbol: meaning.about for symbol, meaning in SYMBOLS.items()}
        if settings := self._bench.draft.reading.settings:
            rows |= dict.fromkeys(settings.steps, "draw a step with a look of its own")
            for symbol, organ in settings.organs.items():
                rows[symbol] = f"place {' or '.join(organ.sprite or organ.model)}; {symbol}(s) scales it"
        _table("Symbols", list(rows.items()), em(3))
        note("Other symbols draw nothing.")
        _table("Mouse and keys", _MOUSE + [(label, does) for _, label, does, _, _ in KEYS], em(8))

    def _word(self) -> None:
        grown = self._bench.grown
        imgui.text_colored(ACCENT, "Word")
        if grown:
            imgui.same_line()
            imgui.text_disabled(f"{grown.tree.modules:,} modules")
            imgui.begin_child("word", (0, 0), imgui.ChildFlags_.frame_style)
            with monospace():
                note(grown.word + "..." * (grown.tree.modules > WORD_START))
            imgui.end_child()


def _table(heading: str, rows: list[tuple[str, str]], indent: float) -> None:
    imgui.text_colored(ACCENT, heading)
    for name, about in rows:
        with monospace():
            imgui.text_unformatted(local_keys(name))
        imgui.same_line(indent)
        imgui.text_wrapped(about)
