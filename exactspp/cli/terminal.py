"""Standard output and standard error: results, messages and the line of progress."""

import ctypes
import io
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from pathlib import Path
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
def searching() -> Iterator[None]:
    """Show progress on a terminal, and keep what SDP solvers print out of the result."""
    logger, line = logging.getLogger("exactspp"), _StatusLine()
    level = logger.level
    if sys.stderr is not None and sys.stderr.isatty():
        logger.addHandler(line)
        logger.setLevel(logging.INFO)
        line.show("searching")
    try:
        with _silenced(), redirect_stdout(io.StringIO()):
            yield
    finally:
        logger.setLevel(level)
        logger.removeHandler(line)
        line.clear()


@contextmanager
def _silenced() -> Iterator[None]:
    """Discard what compiled code writes to standard output, which `sys.stdout` never sees."""
    try:
        kept = os.dup(1)
    except OSError:  # it is closed
        yield
        return
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        with suppress(OSError):  # what C has buffered would otherwise come out at exit
            ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)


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


class _StatusLine(logging.Handler):
    """Shows each message in place of the one before."""

    _width = 0

    def emit(self, record: logging.LogRecord) -> None:
        self.show(f"{record.relativeCreated / 1000:.0f} s: {record.getMessage()}")

    def clear(self) -> None:
        if self._width:
            self.show("")

    def show(self, line: str) -> None:
        columns = 80
        with suppress(OSError):
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or columns
        line = line[: columns - 1]  # a line that wraps cannot be overwritten
        with suppress(OSError):
            _write(sys.stderr, f"\r{' ' * self._width}\r{line}")
            self._width = len(line)
