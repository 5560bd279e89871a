"""The `lindenwood` command."""

import importlib
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence

from lsystem import InputError, InputWarning

from .arguments import parse_arguments
from .console import OutputError, guarded_output

__all__ = ["main"]

# Panda3D's own complaints about displays and files would only repeat ours, less clearly.
_PANDA_SETTINGS = """
audio-library-name null
model-cache-dir
print-pipe-types false
textures-power-2 none
notify-level-device fatal
notify-level-x11display fatal
notify-level-glxdisplay fatal
notify-level-egldisplay fatal
notify-level-display fatal
notify-level-glgsg warning
notify-level-assimp fatal
notify-level-bam fatal
notify-level-egg fatal
notify-level-egg2pg fatal
notify-level-loader fatal
"""


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Returns 0, 2 for bad input, 1 when the machine cannot do it, and 130 after Ctrl-C."""
    try:
        with guarded_output():
            return _run(parse_arguments(sys.argv[1:] if argv is None else argv))
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    except MemoryError:
        print("lindenwood: out of memory; use fewer iterations or fewer trees", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except OutputError as error:
        if error.reader_left:  # as with `derive oak | head`
            return 0
        print(f"lindenwood: the output cannot be written ({error})", file=sys.stderr)
        return 1


def _run(arguments: Namespace) -> int:
    # Imported late, as each command is: --help and a mistyped flag should not wait for Panda3D.
    import panda3d.core as p3d

    from ..panda.display import DisplayError

    page = p3d.load_prc_file_data("lindenwood", _PANDA_SETTINGS)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = _show_warning
            return importlib.import_module(f".{arguments.command}", __name__).run(arguments) or 0
    except DisplayError as error:
        print(f"lindenwood: {error}", file=sys.stderr)
        return 1
    finally:
        p3d.unload_prc_file(page)


def _show_warning(message: Warning | str, *details: object, **more: object) -> None:
    text = f"{message.place}: warning: {message.message}" if isinstance(message, InputWarning) else message
    print(text, file=sys.stderr)
