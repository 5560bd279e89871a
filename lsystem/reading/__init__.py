"""The tolerant reader: files as people type and paste them, to settings and rules in the strict notation."""

from .decoding import read_text
from .document import Document, data_document, parse_document, read_document

__all__ = ["Document", "data_document", "parse_document", "read_document", "read_text"]
