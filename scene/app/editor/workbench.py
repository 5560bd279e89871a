"""The editor without its window: a draft, the scene around it, and the tree that follows both."""

import multiprocessing
import random
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from lsystem import InputError, InputWarning
from lsystem.errors import Place
from lsystem.reading.writing import Keys
from lsystem.settings.forest import SceneSettings
from lsystem.settings.schema import Schema

from ...export.options import format_of
from ...forest.forest import Forest
from ...plants.plant import look_of
from ...plants.sources import SpeciesSource
from .draft import Draft
from .entries import first_value, implied
from .growth import Grown, Request, bake, grow
from .worker import Worker

SHEET_SEEDS = 9
_SHEET_TRIANGLES = 60_000
_VIEW_PIXELS, _SHEET_PIXELS = (520, 560), (200, 200)
"""About the least that the view and a picture of the sheet have."""
_GROWTH_SECONDS = 4.0
_MOST_SEED = 100_000


class Workbench:
    def __init__(self, draft: Draft, scene: SceneSettings, most_triangles: int = 1_000_000) -> None:
        self.draft, self.scene, self.most_triangles = draft, scene, most_triangles
        self.level = 0
        self.subject = 0
        """Counts the grammars that were opened or pasted: each wants a new view."""
        self.grown: Grown | None = None
        """The last good tree."""
        self.sheet: list[Grown] | None = None
        """The trees so far of the sheet of seeds, while it is open."""
        self.forest: Forest | None = None
        """One that is ready to be walked in, until it is taken."""
        self.notice = self._with_skipped("")
        self.grower: Worker[Grown] = Worker()
        self._sheet_grower: Worker[Grown] = Worker()
        self._planter: Worker[Forest] = Worker()
        self._bakes: list[Future[Path]] = []
        self._request: Request | None = None
        self._sheet_start = 0
        self._growth_mistake: InputError | None = None
        self._replaying = False

    @property
    def mistake(self) -> InputError | None:
        return self.draft.reading.mistake or self._growth_mistake

    @property
    def warnings(self) -> list[InputWarning]:
        species = self.draft.reading.species
        return list(species.warnings) if species else []

    @property
    def busy(self) -> bool:
        return self.grower.busy or self._sheet_grower.busy or self._planter.busy or bool(self._bakes)

    def update(self, seconds: float = 0) -> None:
        """Once a frame: start the work that changes call for, and take in what is finished."""
        if self.draft.follow_file():
            self.notice = f"Reloaded {self.draft.path.name}"
        try:
            self._follow_draft()
            self.grown = self.grower.poll() or self.grown
        except InputError as error:
            self._growth_mistake = error
        except MemoryError:
            self._growth_mistake = InputError(Place(str(self.draft.path)), "out of memory; lower iterations")
        try:
            self._collect()
        except (InputError, MemoryError, BrokenExecutor) as error:
            self.notice = str(error) if isinstance(error, InputError) else "Out of memory; lower iterations"
        if self._replaying:
            growth = min(self.scene.growth + seconds / _GROWTH_SECONDS, 1)
            self.scene, self._replaying = self.scene.model_copy(update={"growth": growth}), growth < 1

    def open(self, path: Path) -> None:
        self.draft = Draft(path, seed=self.draft.seed)
        self.notice, self.subject = self._with_skipped(f"Opened {path.name}."), self.subject + 1
        self.close_sheet()

    def paste(self, text: str) -> None:
        self.draft.paste(text)
        self.notice, self.subject = self._with_skipped("Pasted a whole grammar."), self.subject + 1

    def save(self, path: Path) -> None:
        self.draft.save(path)
        self.notice = f"Saved {path}; this tree is its seed {self.draft.seed}"

    def set_value(self, keys: Keys, value: Any) -> None:
        """A setting of the species, as one step of a drag on its widget."""
        self.draft.set_values(implied(self.draft.reading, keys, value), None if value is None else keys)

    def first_value(self, keys: Keys, schema: Schema) -> Any:
        return first_value(keys, schema, self.grown)

    def set_scene(self, keys: Keys, value: Any) -> None:
        data = group = self.scene.model_dump()
        for key in keys[:-1]:
            group = group[str(key)]
        group[str(keys[-1])] = value
        self.scene = SceneSettings.model_validate(data)
        self._replaying &= keys != ("growth",)

    def roll_dice(self) -> None:
        self.draft.set_seed(random.randrange(_MOST_SEED))

    def generate(self) -> None:
        """Read textures and models again, and draw the tree branch by branch."""
        look_of.cache_clear()
        self._request = None
        self.set_scene(("growth",), 0)
        self._replaying = True

    def open_sheet(self) -> None:
        """Nine trees from the present seed on; if it is open, the nine after them."""
        self._sheet_start = self.draft.seed if self.sheet is None else self._sheet_start + SHEET_SEEDS
        self._restart_sheet()

    def close_sheet(self) -> None:
        self.sheet = None
        self._sheet_grower.cancel()

    def bake(self, path: Path) -> None:
        """The tree on show, in the season on show."""
        format_of(path)  # refuses other endings now, while the dialog is open
        if self.grown:
            request, document = self.grown.request, self.grown.request.species.document
            pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
            job = partial(
                bake, document.text, document.file, document.folder, request.seed, request.season, path
            )
            self._bakes.append(pool.submit(job))
            pool.shutdown(wait=False)
            self.notice = f"Baking {path}..."

    def plant_forest(self) -> None:
        if self.grown:
            species, scene = self.grown.request.species, self.scene
            look_of(species)  # Models are loaded on the main thread.
            overrides = [f"{key}={getattr(scene, key)}" for key in ("time", "season", "quality")]
            overrides += [f"wind.{key}={value:f}" for key, value in scene.wind]
            overrides.append(f"seed={self.draft.seed}")
            self._planter.submit(partial(Forest.of, SpeciesSource(species), "the forest.yaml", overrides))
            self.notice = "Planting a forest..."

    def close(self) -> None:
        for worker in (self.grower, self._sheet_grower, self._planter):
            worker.cancel()
            worker.wait()

    def _with_skipped(self, notice: str) -> str:
        return " ".join([notice, *map(str, self.draft.skipped)]).strip()

    def _follow_draft(self) -> None:
        species = self.draft.reading.species
        request = None
        if species:
            request = Request(
                species, self.draft.seed, self.scene.season, self.level, self.most_triangles, _VIEW_PIXELS
            )
        if request == self._request:
            return
        self._request, self._growth_mistake = request, None
        if request is None:
            self.grower.cancel()
            return
        try:
            look = look_of(request.species)  # Models are loaded on the main thread.
        except InputError:
            self.grower.cancel()
            raise
        self.grower.submit(partial(grow, request, look))
        if self.sheet is not None:
            self._restart_sheet()

    def _restart_sheet(self) -> None:
        self.close_sheet()
        if self._request and not self.mistake:
            self.sheet = []
            self._request_for_sheet(self._request, self._sheet_start)

    def _request_for_sheet(self, request: Request, seed: int) -> None:
        request = replace(request, seed=seed, most_triangles=_SHEET_TRIANGLES, pixels=_SHEET_PIXELS)
        self._sheet_grower.submit(partial(grow, request, look_of(request.species)))

    def _collect(self) -> None:
        if (grown := self._sheet_grower.poll()) and self.sheet is not None:
            self.sheet.append(grown)
            if len(self.sheet) < SHEET_SEEDS:
                self._request_for_sheet(grown.request, grown.request.seed + 1)
        if forest := self._planter.poll():
            self.forest, self.notice = forest, ""
        if self._bakes and self._bakes[0].done():
            self.notice = f"Baked {self._bakes.pop(0).result()}"
