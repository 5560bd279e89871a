"""Files as people type and paste them, and other programs' files, to settings in the strict notation.

A text goes through `decoding`, then `markup` if it is no YAML, and `dialects.choice` picks its reader.
Ours is `contents`: it splits the file with `sections`, or with `pasted` where it has to guess, and has
`notation` respell the words and rules. Only `lsystem.grammar` parses them.
"""

from .decoding import read_text
from .dialects.choice import entry_names
from .document import Document, data_document, parse_document, read_document
from .writing import species_yaml

__all__ = [
    "Document",
    "data_document",
    "entry_names",
    "parse_document",
    "read_document",
    "read_text",
    "species_yaml",
]
