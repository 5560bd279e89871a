"""`lindenwood list`"""

from argparse import Namespace
from pathlib import Path

from lsystem import InputError, library
from lsystem.errors import Place
from lsystem.reading import entry_names, read_text


def run(arguments: Namespace) -> None:
    if arguments.source:
        _list_entries(library.find(arguments.source, library.SPECIES, library.FORESTS))
        return
    for title, catalog in (("species", library.SPECIES), ("forests", library.FORESTS)):
        print(f"{title}:")
        for name, path in catalog.bundled().items():
            first_line = path.read_text(encoding="utf-8").partition("\n")[0]
            print(f"  {name:<12} {first_line.removeprefix('#').strip()}")


def _list_entries(path: Path) -> None:
    names = entry_names(read_text(path), str(path))
    if not names:
        raise InputError(
            Place(str(path)), "this has no entries, as only a Fractint file has; try `lindenwood inspect`"
        )
    print("\n".join(names))
