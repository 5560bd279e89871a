"""What the buttons and keys do, with the questions that some must ask first."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from imgui_bundle import imgui

from lsystem import InputError
from lsystem.files import safe_name, unused_path
from lsystem.reading.writing import asset_name

from ..saving import FOREIGN_SUFFIXES
from ..view import View
from ..workbench import Workbench
from .dialogs import Dialogs, FileDialog, Question

_CTRL, _SHIFT, _Key = imgui.Key.mod_ctrl.value, imgui.Key.mod_shift.value, imgui.Key
# The keys, what help calls them, what they do, the method that does it, and whether they work while typing.
KEYS = [
    (_CTRL | _Key.s.value, "Ctrl+S", "save", "save", True),
    (_CTRL | _SHIFT | _Key.s.value, "Ctrl+Shift+S", "save as", "save_as", True),
    (_CTRL | _Key.o.value, "Ctrl+O", "open a file", "open_file", True),
    (_CTRL | _Key.v.value, "Ctrl+V", "paste a whole grammar", "paste", False),
    (_CTRL | _Key.z.value, "Ctrl+Z", "undo", "undo", False),
    (_CTRL | _Key.y.value, "Ctrl+Y", "redo", "redo", False),
    (_CTRL | _SHIFT | _Key.z.value, "Ctrl+Shift+Z", "redo", "redo", False),
    (_CTRL | _Key.b.value, "Ctrl+B", "bake", "bake", True),
    (_CTRL | _Key.p.value, "Ctrl+P", "plant a forest and walk in it", "plant_forest", True),
    (_CTRL | _Key.q.value, "Ctrl+Q", "close the editor", "close", True),
    (_Key.f.value, "F", "frame the tree", "frame", False),
    (_Key.g.value, "G", "generate: watch it grow", "generate", False),
    (_Key.n.value, "N", "a new seed", "roll_dice", False),
]
_SPECIES_SUFFIXES = (".yaml", ".yml", ".json", ".txt")
_MODEL_SUFFIXES = (".obj", ".glb", ".gltf", ".egg", ".bam", ".pz")
_ASSET_SUFFIXES = {
    "texture": (".png", ".jpg", ".jpeg", ".tga", ".tif", ".tiff", ".webp", ".bmp"),
    "model": _MODEL_SUFFIXES,
    "shape": _MODEL_SUFFIXES,
    "species": _SPECIES_SUFFIXES,
}


class Commands:
    def __init__(
        self, bench: Workbench, view: View, clipboard: Callable[[], str], leave: Callable[[], object]
    ) -> None:
        self._bench, self._clipboard, self._leave = bench, clipboard, leave
        self.dialogs = Dialogs(partial(setattr, bench, "notice"))
        self.frame, self.generate = view.frame, bench.generate
        self.roll_dice, self.plant_forest = bench.roll_dice, bench.plant_forest

    def guarded(self, action: Callable[..., object], *arguments: object) -> None:
        """A full disk or a refused value must not close the window."""
        try:
            action(*arguments)
        except InputError as error:
            self._bench.notice = str(error)

    def follow_keys(self) -> None:
        typing = imgui.get_io().want_text_input
        for chord, _, _, method, while_typing in KEYS:
            if (
                not self.dialogs.current
                and (while_typing or not typing)
                and imgui.is_key_chord_pressed(chord)
            ):
                self.guarded(getattr(self, method))

    def ask_about_conflict(self) -> None:
        draft = self._bench.draft
        if draft.conflict is not None and not self.dialogs.current:
            text = f"Another program has saved {draft.path.name}, and you have unsaved work here."
            answers: dict[str, Callable[[], object]] = {
                "Load the file": partial(draft.settle_conflict, take=True),
                "Keep my work": partial(draft.settle_conflict, take=False),
            }
            self.dialogs.current = Question("The file has changed", text, answers, on_enter=False)

    def paste(self) -> None:
        if text := self._clipboard().strip("\r\n"):
            self._bench.paste(text.replace("\r\n", "\n") + "\n")
        else:
            self._bench.notice = "There is no text to paste. On Linux, pasting needs xclip or wl-clipboard."

    def took_paste(self) -> bool:
        """For a box that has just changed: whether a whole grammar was pasted there, and has been taken."""
        if not imgui.is_key_chord_pressed(_CTRL | _Key.v.value):
            return False
        try:
            self.paste()
        except InputError:
            return False
        return True

    def undo(self) -> None:
        self._bench.draft.undo()

    def redo(self) -> None:
        self._bench.draft.redo()

    def save(self, then: Callable[[], object] = lambda: None) -> None:
        draft = self._bench.draft
        if draft.save_path == draft.path:
            self._bench.save(draft.path)
            then()
        else:
            self.save_as(then)

    def save_as(self, then: Callable[[], object] = lambda: None) -> None:
        def save(path: Path) -> None:
            self._bench.save(path)
            then()

        start = self._bench.draft.save_path
        self.dialogs.current = FileDialog("Save the species", start, _SPECIES_SUFFIXES, save, writes=True)

    def open(self, path: Path) -> None:
        self._after_saving(partial(self._bench.open, path))

    def open_file(self) -> None:
        start, suffixes = self._bench.draft.save_path.parent, _SPECIES_SUFFIXES + FOREIGN_SUFFIXES
        self.dialogs.current = FileDialog("Open a species", start, suffixes, self.open, writes=False)

    def pick_asset(self, kind: str, use: Callable[[str], None]) -> None:
        def pick(path: Path) -> None:
            use(asset_name(path, self._bench.draft.path.absolute().parent))

        start = self._bench.draft.save_path.parent
        self.dialogs.current = FileDialog(f"Use a {kind}", start, _ASSET_SUFFIXES[kind], pick, writes=False)

    def bake(self, suffix: str = ".bam") -> None:
        if grown := self._bench.grown:
            start = unused_path(f"{safe_name(grown.request.species.name)}-{grown.request.seed}", suffix)
            suffixes = sorted((".bam", ".glb"), key=suffix.__ne__)
            self.dialogs.current = FileDialog("Bake the tree", start, suffixes, self._bench.bake, writes=True)

    def close(self) -> None:
        self._after_saving(self._leave)

    def _after_saving(self, action: Callable[[], object]) -> None:
        draft = self._bench.draft
        if not draft.unsaved:
            action()
            return
        answers: dict[str, Callable[[], object]]
        answers = {"Save": partial(self.save, action), "Discard": action, "Cancel": lambda: None}
        self.dialogs.current = Question("Unsaved work", f"Save the changes to {draft.path.name}?", answers)
