"""`lindenwood convert`"""

from argparse import Namespace
from pathlib import Path

from lsystem import InputError, load_species
from lsystem.errors import Place
from lsystem.files import write_whole
from lsystem.reading import species_yaml

from .sources import source_path


def run(arguments: Namespace) -> None:
    source, output = source_path(arguments), Path(arguments.output)
    if output.suffix.lower() not in (".yaml", ".yml"):
        raise InputError(Place(str(output)), "convert writes YAML; end the name in .yaml")
    if output.resolve() == source.resolve():
        raise InputError(
            Place(str(output)), "this would replace the file that it is made from; choose another name"
        )
    document = load_species(source, overrides=arguments.overrides).document
    origin = " ".join(filter(None, (document.entry, "in" if document.entry else "", source.name)))
    heading = f"# Converted from {' '.join(origin.split())}\n"
    write_whole(output, (heading + species_yaml(document, output.absolute().parent)).encode())
    print(output)
