"""Standard output and standard error: results, messages and the line of progress."""

import os
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

import exactspp as spp


def show(text: str) -> None:
    try:
        _write(sys.stdout, f"{text}\n")
    except BrokenPipeError:
        pass  # the reader has seen enough, as `head` does
    except OSError as error:
        raise spp.InputError(f"cannot write to standard output: {error.strerror}") from None


def tell(message: str) -> None:
    with suppress(OSError):
        _write(sys.stderr, f"exactspp: {message}\n")


@contextmanager
def telling_warnings() -> Iterator[None]:
    """Tell afterwards what the readers inside have warned of, without Python's file and line."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        yield
    for warning in caught:
        tell(f"warning: {warning.message}")


def _write(stream: TextIO | None, text: str) -> None:
    """Write what the stream's encoding can hold, and escapes for the rest."""
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        # Python flushes again at exit, and would print a second failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise


class StatusLine:
    """On a terminal, one changing line: the seconds so far, the present bounds, and the step."""

    def __init__(self, start: float) -> None:
        self.is_shown = sys.stderr is not None and sys.stderr.isatty()
        self._start, self._bounds, self._message, self._line = start, "", "searching", ""

    def __enter__(self) -> "StatusLine":
        return self

    def __exit__(self, *_: object) -> None:
        self._show("")

    def tick(self, bounds: str | None = None, message: str | None = None) -> None:
        self._bounds, self._message = bounds or self._bounds, message or self._message
        parts = f"{time.monotonic() - self._start:.0f} s", self._bounds, self._message
        if self.is_shown:
            self._show(" | ".join(filter(None, parts)))

    def _show(self, line: str) -> None:
        columns = 80
        with suppress(OSError, AttributeError):
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or columns
        line = line[: columns - 1]  # a line that wraps cannot be overwritten
        if line != self._line:
            with suppress(OSError):
                _write(sys.stderr, f"\r{' ' * len(self._line)}\r{line}")
            self._line = line
