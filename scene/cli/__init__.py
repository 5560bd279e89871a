"""The `lindenwood` command."""

import importlib
import os
import sys
import warnings
from collections.abc import Sequence

import panda3d.core as p3d

from lsystem import InputError, InputWarning

from ..panda.display import DisplayError
from .arguments import parse_arguments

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
    arguments = parse_arguments(sys.argv[1:] if argv is None else argv)
    page = p3d.load_prc_file_data("lindenwood", _PANDA_SETTINGS)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = _show_warning
            # Each command is imported only when asked for: some are slow to load, and one needs an extra.
            status = importlib.import_module(f".{arguments.command}", __name__).run(arguments)
            sys.stdout.flush()
            return status or 0
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    except DisplayError as error:
        print(f"lindenwood: {error}", file=sys.stderr)
        return 1
    except MemoryError:
        print("lindenwood: out of memory; use fewer iterations or fewer trees", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as with `derive oak | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    finally:
        p3d.unload_prc_file(page)


def _show_warning(message: Warning | str, *details: object, **more: object) -> None:
    text = f"{message.place}: warning: {message.message}" if isinstance(message, InputWarning) else message
    print(text, file=sys.stderr)
