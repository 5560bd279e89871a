"""Release 1.0.0 as a baseline: the same script is run on its code and on today's."""

import atexit
import json
import os
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

TODAY = Path(__file__).resolve().parent.parent
_COMMIT = "24d2694"


@cache
def release_folder() -> Path:
    """A copy of the release, taken from git's history."""
    folder = Path(tempfile.mkdtemp(prefix="lindenwood-1.0.0-"))
    atexit.register(shutil.rmtree, folder)
    archive = subprocess.run(["git", "archive", _COMMIT], cwd=TODAY, capture_output=True, check=True)
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
    return folder


def run_on(checkout: Path, *words: object) -> str:
    """What `python WORDS` prints when `lsystem` is that checkout's."""
    # As after an install, Python keeps what it has compiled.
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    variables["PYTHONPATH"] = str(checkout)
    command = [sys.executable, *map(str, words)]
    return subprocess.run(
        command, cwd=checkout, env=variables, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def on_both(script: str, *words: object) -> tuple[Any, Any]:
    """The last line, as JSON, that `scripts/SCRIPT.py` prints: on the release, then today."""
    path = Path(__file__).parent / "scripts" / f"{script}.py"
    then, now = (run_on(checkout, path, *words).splitlines()[-1] for checkout in (release_folder(), TODAY))
    return json.loads(then), json.loads(now)
