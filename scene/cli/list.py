"""`lindenwood list`"""

from argparse import Namespace

from lsystem import library


def run(arguments: Namespace) -> None:
    for title, catalog in (("species", library.SPECIES), ("forests", library.FORESTS)):
        print(f"{title}:")
        for name, path in catalog.bundled().items():
            first_line = path.read_text(encoding="utf-8").partition("\n")[0]
            print(f"  {name:<12} {first_line.removeprefix('#').strip()}")
