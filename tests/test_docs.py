"""Every block of code in the docs is run, page by page, in a folder of the page's own."""

import os
import re
import shlex
import subprocess
import sys
import textwrap

import pytest

from lsystem import load_species
from lsystem.library import ROOT
from lsystem.scene import Forest
from tests.scene.app.driving import Window
from tools.reference import generated

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SMALL = ["--size", "320x240", "--set", "quality=low"]
FEW_FRAMES = """
import panda3d.core, runpy
from direct.showbase.ShowBase import ShowBase
panda3d.core.load_prc_file_data("", "win-size 200 150\\naudio-library-name null")
ShowBase.run = lambda self: [self.taskMgr.step() for _ in range(3)]
runpy.run_path("snippet.py")
"""


def blocks(page):
    found = re.findall(r"^ *```(\w*)\n(.*?)^ *```", page.read_text(encoding="utf-8"), re.S | re.M)
    return [(language, textwrap.dedent(text)) for language, text in found]


class Reader:
    """Does what a page says."""

    def __init__(self, folder, run, display):
        self.folder, self.run, self.display = folder, run, display

    def yaml(self, text, name="snippet.yaml"):
        path = self.folder / (named[1] if (named := re.match(r"# (\w+\.yaml)\n", text)) else name)
        path.write_text(text, encoding="utf-8")
        if re.search("^species:", text, re.M):
            assert Forest.load(path).trees()
        else:
            assert load_species(path).grow().figures()["segments"]

    def text(self, text):
        lone_rule = text.count("\n") == 1
        self.yaml(f"{text[0]}\n" * lone_rule + text, "twigs.txt")  # the README's name for it

    def python(self, text):
        if text.startswith("# setup.py"):  # test_shipping.py freezes a game with it
            return
        (self.folder / "snippet.py").write_text(text, encoding="utf-8")
        (self.folder / "main.py").write_text(FEW_FRAMES, encoding="utf-8")
        env = os.environ | {"DISPLAY": self.display, "PYTHONPATH": str(ROOT)}
        result = self.call(sys.executable, "main.py", env=env)
        assert "missing model" not in result.stdout + result.stderr

    def bat(self, text):
        self.sh(text.replace(".venv\\Scripts\\", ""))

    def sh(self, text):
        for line in text.splitlines():
            program, *words = shlex.split(line, comments=True)
            self.printed = getattr(self, program)(*words)

    def output(self, text):
        """Of the last command."""
        assert self.printed == text

    def lindenwood(self, *words):
        if words and words[0] not in ("forest", "edit"):
            result = self.run(*words, *SMALL * (words[0] == "render"))
            assert (result.returncode, "warning: " in result.stderr) == (0, False), result.stderr
            assert "-o" not in words or (self.folder / words[words.index("-o") + 1]).exists()
            return result.stdout
        (self.folder / "state.json").unlink(missing_ok=True)
        window = Window(self.folder, self.display, *words, *SMALL)
        try:
            window.until(lambda state: getattr(state, "tree", None) or getattr(state, "progress", 0))
        finally:
            window.process.kill()
            window.process.wait()
        return ""

    # These three would take minutes or change the checkout. test_install.py installs for real.
    def make(self, target):
        assert ".venv/bin/" in self.call("make", "--dry-run", "-C", ROOT, target).stdout

    def py(self, *words):
        self.call(sys.executable, *words, "--without-pip")

    def pip(self, *words):
        flags = ["--dry-run", "--no-index", "--no-build-isolation"]
        assert (
            "WARNING: lindenwood"
            not in self.call(sys.executable, "-m", "pip", *words, *flags, cwd=ROOT).stderr
        )

    def call(self, *command, **options):
        options = {"cwd": self.folder, "timeout": 120} | options
        result = subprocess.run(command, capture_output=True, text=True, check=False, **options)
        assert result.returncode == 0, result.stderr
        return result


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_every_command_and_snippet_works(page, tmp_path, run, xvfb):
    reader = Reader(tmp_path, run, xvfb)
    for language, text in blocks(page):
        getattr(reader, language)(text)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            assert f"# {anchor.replace('-', ' ')}\n" in re.sub("[',]", "", target.read_text("utf-8").lower())
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[0].read_text(encoding="utf-8")


def test_what_make_reference_writes_is_current():
    assert [path.name for path, text in generated().items() if path.read_text(encoding="utf-8") != text] == []
