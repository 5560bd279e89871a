"""Which command each symbol gives the turtle."""

from lsystem import Species

SYMBOLS = {
    "F": "draw", "G": "draw", "f": "move", "+": "left", "-": "right", "|": "around", "^": "up", "&": "down",
    "/": "roll_right", "\\": "roll_left", "$": "level", "[": "save", "]": "restore", "!": "width",
    '"': "stretch", "'": "color", "{": "open_polygon", ".": "corner", "}": "close_polygon", "%": "cut",
}  # fmt: skip


def commands(species: Species) -> dict[str, str]:
    settings = species.settings
    own = dict.fromkeys(settings.steps, "draw") | dict.fromkeys(settings.organs, "organ")
    return SYMBOLS | settings.turtle | own
