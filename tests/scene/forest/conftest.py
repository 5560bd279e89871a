import pytest

from lsystem.scene import Forest
from lsystem.scene.panda.display import Offscreen
from tests.scene.forest.helpers import POST, SIZE, Game


@pytest.fixture
def forest(tmp_path):
    """Loads a forest file's text. Beside it lies post.yaml, a tree that costs next to nothing."""
    (tmp_path / "post.yaml").write_text(POST)

    def load(text, *overrides, **options):
        path = tmp_path / "wood.yaml"
        path.write_text(text)
        return Forest.load(path, overrides=overrides, **options)

    return load


@pytest.fixture
def game():
    with Offscreen(SIZE, 0) as screen:
        game = Game(screen)
        yield game
        for forest in game.forests:
            forest.detach()
