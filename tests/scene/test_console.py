"""The command in other people's shells."""

import errno
import io
import os
import re
import shlex
import subprocess
import sys

import pytest

from lsystem.library import ROOT
from lsystem.scene.cli import main
from lsystem.scene.cli.arguments import parse_arguments
from lsystem.scene.cli.console import command_line

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_output_redirected_in_a_code_page_takes_any_character(monkeypatch):
    streams = {name: io.TextIOWrapper(io.BytesIO(), "cp1252") for name in ("stdout", "stderr")}
    for name, stream in streams.items():
        monkeypatch.setattr(sys, name, stream)
    monkeypatch.setattr("lsystem.scene.cli.list.run", lambda arguments: print("ω → \udcff"))
    assert (main(["list"]), main(["derive", "no-ω→.yaml"])) == (0, 2)
    streams["stderr"].flush()
    assert streams["stdout"].buffer.getvalue().decode().strip() == "ω → \\udcff"
    assert streams["stderr"].buffer.getvalue().decode().startswith("no-ω→.yaml: there is no")


@pytest.mark.parametrize(
    ("number", "status", "says"),
    [(errno.EPIPE, 0, ""), (errno.EINVAL, 0, ""), (errno.ENOSPC, 1, "the output cannot be written")],
)
@pytest.mark.parametrize("words", [["derive", "koch"], ["--help"]])
def test_output_that_fails_ends_without_a_traceback(monkeypatch, capsys, words, number, status, says):
    class Failing(io.StringIO):
        def write(self, text):
            raise OSError(number, os.strerror(number))

    monkeypatch.setattr(sys, "stdout", Failing())
    assert main(words) == status
    assert capsys.readouterr().err.removeprefix("lindenwood: ").partition(" (")[0] == says


def test_the_same_error_from_another_file_is_not_taken_for_a_closed_pipe(monkeypatch):
    monkeypatch.setattr("lsystem.scene.cli.list.run", lambda arguments: ROOT.readlink())
    with pytest.raises(OSError, match="Invalid argument"):
        main(["list"])


def test_help_imports_nothing_heavy_and_minds_no_closed_pipe():
    read_end, write_end = os.pipe()
    os.close(read_end)
    command = [sys.executable, "-X", "importtime", ROOT / "main.py", "--help"]
    result = subprocess.run(command, stdout=write_end, stderr=subprocess.PIPE, text=True)
    os.close(write_end)
    lines = result.stderr.splitlines()
    assert (result.returncode, [line for line in lines if not line.startswith("import time:")]) == (0, [])
    imported = {line.rpartition("|")[2].strip() for line in lines}
    assert "argparse" in imported
    assert not imported & {"numpy", "pydantic", "panda3d", "PIL", "yaml"}


def test_trees_may_be_endless():
    assert parse_arguments(["--trees", "endless"]).overrides == ["trees=endless"]


def test_a_suggested_command_is_quoted_for_the_shell_in_use(monkeypatch):
    words = ["bake", "my trees\\", "--set", 'rules.0=X -> "F&', "a\\b.bam"]
    assert shlex.split(command_line(words)) == words
    monkeypatch.setattr(sys, "platform", "win32")
    assert command_line(words) == 'bake "my trees\\\\" --set "rules.0=X -> ""F&" a\\b.bam'


def commands_in(text):
    """Those in blocks, and those or their flags in a sentence. `make` is not for cmd.exe."""
    blocks = re.findall(r"^ *```(?:sh|bat)\n(.*?)^ *```", text, re.S | re.M)
    prose = re.sub(r"```.*?```", "", text, flags=re.S)
    lines = [line.strip() for block in blocks for line in block.splitlines()]
    inline = re.findall(r"`([^`\n]*)`", prose)
    found = lines + [code for code in inline if code.startswith(("lindenwood ", "pip ", "python ", "--"))]
    return [line for line in found if not line.startswith("make ")]


def differs_in_cmd(command):
    """cmd.exe keeps single quotes, # comments and a closing \\, drops ^, and expands %NAME% but not $NAME."""
    unquoted = re.sub(r'"[^"]*"', "", command)
    return bool(re.search(r"['^]| #|\\$", unquoted) or re.search(r'\$\w|%\w+%|\\"', command))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_in_the_docs_mean_the_same_in_cmd(page):
    assert list(filter(differs_in_cmd, commands_in(page.read_text(encoding="utf-8")))) == []


def test_that_check_finds_what_cmd_misreads():
    page = "Use `--set 'a=b c'` or `--set \"a=b' c\"`.\n```sh\nlindenwood derive a --set axiom=F^F\n```\n"
    assert [differs_in_cmd(command) for command in commands_in(page)] == [True, True, False]
