import codecs

import pytest

from lsystem import InputError
from lsystem.reading import read_document, read_text

TEXT = "name: Érable\naxiom: F\nrules: |\n  F -> F[–F’]\nangle: 30°\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    path = tmp_path / "mon érable.yaml"
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    document = read_document(path)
    assert document.data == {"name": "Érable", "axiom": "F", "rules": ["F -> F[-F']"], "angle": "30°"}
    assert (document.text, document.folder, document.place("angle").line) == (TEXT, tmp_path, 5)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("axiom: F\nF → G\n".encode() + b"angle: 30\xb0", ":3: .*save it as UTF-8"),
        (codecs.BOM_UTF16_LE + b"a\0b", "save it as UTF-8"),
        (b"axiom: F\n\x01", ":2: U\\+0001"),
        (b"#" * 300_000, "300,000 bytes.*LINDENWOOD_MAX_FILE_BYTES"),
    ],
    ids=["mixed", "cut short", "binary", "large"],
)
def test_what_is_not_text_is_refused(tmp_path, content, message):
    (tmp_path / "a.txt").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_document(tmp_path / "a.txt").place()


@pytest.mark.parametrize("name", ["missing.yaml", ".", "a\0b"])
def test_a_path_that_cannot_be_read(tmp_path, name):
    with pytest.raises(InputError, match="cannot read the file"):
        read_text(tmp_path / name)


def test_a_tab_among_spaces_is_named(tmp_path):
    path = tmp_path / "a.yaml"
    path.write_text("axiom: F\nconstants:\n\ta: 1\n  b: 2\n  c: 3\n")
    with pytest.raises(InputError, match=r"a\.yaml:3: tabs and spaces"):
        read_document(path)
