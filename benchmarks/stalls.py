"""A forest in a running game, against release 1.0.0: how long the game is held up, and how long it waits."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from .figures import Figure, ms
from .release import TODAY, on_both, release_folder, run_on

_SCRIPTS = TODAY / "benchmarks" / "scripts"


def _steps(name: str, then: dict[str, Any], now: dict[str, Any]) -> Iterator[Figure]:
    worst = max(max(times) for times in then["steps"].values())
    phase, times = max(now["steps"].items(), key=lambda item: max(item[1]))
    detail = f"{ms(max(times))}, while {phase}; 1.0.0 {ms(worst)}"
    yield Figure(f"{name}: worst step, against 1.0.0's", max(times) / worst, detail, at_most=0.1)
    usual = float(np.quantile(np.concatenate(list(now["steps"].values())), 0.99))
    yield Figure(f"{name}: 99 steps in 100, against that", usual / worst, ms(usual), at_most=0.05)


def figures() -> Iterator[Figure]:
    for name, overrides in (("`default`", []), ("100,000 trees", ["trees=100000"])):
        then, now = on_both("game_steps", "default", *overrides)
        yield from _steps(name, then, now)
        detail = f"{now['loaded']:.1f} s, of which `Forest.load` {now['planned']:.2f} s"
        detail += f"; 1.0.0 {then['loaded']:.1f} s"
        yield Figure(f"{name}: loading, against 1.0.0", now["loaded"] / then["loaded"], detail, at_most=2)
    endless = json.loads(run_on(TODAY, _SCRIPTS / "game_steps.py", "oldwood", "trees=endless"))
    yield from _steps("endless `oldwood` (1.0.0: 100,000 trees)", then, endless)

    oak = release_folder() / "config" / "species" / "oak.yaml"
    before, after = np.median([on_both("attach", oak, "trees=100") for _ in range(3)], axis=0)
    detail = f"{after:.1f} s; 1.0.0 {before:.1f} s"
    yield Figure("`attach` of 100 distinct oaks from cold, times as fast", before / after, detail, at_least=3)
