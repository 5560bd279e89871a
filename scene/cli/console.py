"""Printing and quoting that work in any shell, also when the output goes to a file or a pipe."""

import errno
import io
import os
import re
import shlex
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import IO, Any, TextIO, cast


class OutputError(Exception):
    """Standard output takes no more."""

    def __init__(self, cause: OSError) -> None:
        super().__init__(cause.strerror)
        self.reader_left = cause.errno in (errno.EPIPE, errno.EINVAL)  # Windows says EINVAL


class _Guarded:
    """A stream whose failures are told apart from those of any other file."""

    def __init__(self, stream: IO[Any]) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._stream, name)
        return _Guarded(found) if name == "buffer" else found

    def write(self, data: Any) -> int:
        return self._call(self._stream.write, data)

    def flush(self) -> None:
        self._call(self._stream.flush)

    def _call(self, method: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return method(*arguments)
        except OSError as error:
            # Python flushes once more as it exits, and would complain.
            with suppress(OSError, AttributeError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())
            raise OutputError(error) from None


@contextmanager
def guarded_output() -> Iterator[None]:
    """Inside, any character can be printed, and a failure to print raises OutputError."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives files and pipes a code page, which has no ω or →. Our files are UTF-8.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    output = _Guarded(sys.stdout or io.StringIO())  # pythonw has none
    with redirect_stdout(cast(TextIO, output)):
        try:
            yield
        finally:
            output.flush()


def command_line(words: Iterable[str]) -> str:
    """Words as the user would type them. cmd.exe knows only double quotes."""
    return " ".join(map(_quoted_for_windows, words)) if sys.platform == "win32" else shlex.join(words)


def _quoted_for_windows(word: str) -> str:
    if re.fullmatch(r"[\w./\\:=+-]+", word):
        return word
    # Backslashes are doubled before a quote. A quote is doubled, since \" would end cmd.exe's quoting.
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""') + '"'
