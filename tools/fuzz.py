"""Fuzzes the reader, the rule parser and the engine. Anything but an InputError is a finding.

pip install atheris
python tools/fuzz.py -max_total_time=240    # any of libFuzzer's flags
python tools/fuzz.py crash-...              # runs one finding again
"""

import contextlib
import os
import re
import sys
import tempfile
import warnings
from pathlib import Path

import atheris

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

with atheris.instrument_imports(include=["lsystem"]):
    from lsystem import InputError, InputWarning, library
    from lsystem.reading import parse_document
    from lsystem.settings.forest import ForestSettings
    from lsystem.species import Species

SMALL_LIMITS = {"MODULES": 2_000, "ITERATIONS": 12, "WORK": 10_000, "TRIANGLES": 50_000, "BENDS": 200}
TOKENS = """-> --> => = : < > [ ] ( ) { } . % $ ! ' ~ | & ^ * , ; # // /* */ #define #ignore: 0 0.5 1e9 1e999
    -1 nan rand( gauss( sqrt( log( exp( min( && || depth step angle iterations → − ∧ ₁ ₗ ω δ ε ° <<: &a *a
    axiom: rules: draw: constants: names: ignore: organs: steps: tropism: sprite: model: count: pipe:
    Lsystem: Axiom: Premise: production: homomorphism endlsystem produce if else: #if #endif @Gc nF( ?P( `"""

# Short files that reach deep into the engine, where mutations of long ones seldom arrive.
DEEP_SAMPLES = [
    "ω: A(1)[B(2)]C\nA(x) < B(y) : x<y -> B(x/y)[%F]\nA(x) > [B(y)]C -> F(x^y)$A(log(x))\nignore: +F",
    "ω: A\nA -> {.F+.f&.}'(2)!(0)A : 1\nA -> \"(9e9)F|~K(0)A : step\norgans: {K: {sprite: a, count: 2}}",
    "ω: F(1e9)A\nA -> [$&(gauss(0,9))F(depth)A]!F(-1)A\ntropism: {direction: [0,0,0], strength: 9}\npipe: 2",
    "ω: T\nconstants: {a: [0,1], b: 1/a}\nsteps: T\nT -> T[/(b)T]\ndraw: ] -> F(exp(a))]\nscale: 1e6",
]


def try_input(data: bytes) -> None:
    """Lines of the form `--set key=value` are overrides, and an odd length makes it plain text."""
    text, *overrides = data.decode("utf-8", "replace").split("\n--set ")
    with contextlib.suppress(InputError):
        document = parse_document(text, "a.txt" if len(data) % 2 else "a.yaml").with_overrides(overrides)
        if document.is_forest:
            document.validate(ForestSettings)
        else:
            species = Species(document)
            species.derive()
            species.grow_many([0, 1, 2])


def samples() -> list[str]:
    """The bundled files, and the manual's examples."""
    files = [*library.SPECIES.bundled().values(), *library.FORESTS.bundled().values()]
    manual = (ROOT / "docs" / "files.md").read_text("utf-8")
    texts = [path.read_text("utf-8") for path in files] + re.findall(
        r"(?s)```(?:yaml|text)\n(.*?)```", manual
    )
    return DEEP_SAMPLES + [text + "\n--set iterations=2" * ("axiom" in text) for text in texts]


def main() -> None:
    os.environ.update({f"LINDENWOOD_MAX_{name}": str(value) for name, value in SMALL_LIMITS.items()})
    warnings.simplefilter("ignore", InputWarning)
    warnings.simplefilter("error", RuntimeWarning)  # NumPy's word for an overflow or a NaN.
    with tempfile.TemporaryDirectory() as folder:
        corpus, words = Path(folder, "corpus"), Path(folder, "words")
        corpus.mkdir()
        for index, text in enumerate(samples()):
            (corpus / str(index)).write_text(text, "utf-8")
        escaped = ("".join(f"\\x{byte:02x}" for byte in token.encode()) for token in TOKENS.split())
        words.write_text("".join(f'"{token}"\n' for token in escaped))
        has_inputs = any(not argument.startswith("-") for argument in sys.argv[1:])
        flags = [f"-dict={words}", "-max_len=2000", "-timeout=5", *sys.argv[1:]]
        atheris.Setup([sys.argv[0], *flags, *([] if has_inputs else [str(corpus)])], try_input)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
