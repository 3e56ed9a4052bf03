"""Text on disk: decoded in one place, and written whole or not at all."""

import codecs
import os
import re
import stat
import sys
from contextlib import suppress
from pathlib import Path

from exactspp.model.errors import InputError, LimitError

FilePath = str | os.PathLike[str]
STANDARD_INPUT = "standard input"

# UTF-32 comes first because its little-endian mark starts like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = ("cp1252", "latin-1")  # the second has a character for every byte
_NOT_WESTERN = re.compile(rb"[\x81-\x90\x9d]|[\x80-\xff]{3}|[\xc2-\xdf][\x80-\xbf]")
ARCHIVE = b"PK\x03\x04"  # how a ZIP file begins, and so an .xlsx file
_DESCRIPTORS = ("/dev/fd", "/proc/self/fd")
_MOST_LINKS = 40
_WORKBOOKS = (ARCHIVE, b"\xd0\xcf\x11\xe0")


def read_text(path: FilePath, max_bytes: int) -> str:
    """Return a file as `decoded` text, or raise `InputError`."""
    return decoded(read_bytes(path, max_bytes), str(path))


def read_bytes(path: FilePath, max_bytes: int) -> bytes:
    """Raise `InputError` if the file cannot be read, and `LimitError` if it is too long."""
    try:
        with _path(path).open("rb") as file:
            data = file.read(max_bytes + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read the file: {_cause(error)}") from None
    return _at_most(data, max_bytes, str(path))


def read_standard_input(max_bytes: int) -> bytes:
    """Return all of standard input, as `read_bytes` would a file."""
    if sys.stdin is None or sys.stdin.closed:
        raise InputError(f"{STANDARD_INPUT}: it is closed. Pipe a problem in, or name a file.")
    try:
        data = getattr(sys.stdin, "buffer", sys.stdin).read(max_bytes + 1)
        data = data.encode() if isinstance(data, str) else data  # a stream with no bytes under it
    except (OSError, ValueError) as error:
        raise InputError(f"{STANDARD_INPUT}: cannot read it: {_cause(error)}") from None
    if not data:
        raise InputError(f"{STANDARD_INPUT}: it is empty. Pipe a problem in, or name a file.")
    return _at_most(data, max_bytes, STANDARD_INPUT)


def write_whole(path: FilePath, text: str) -> None:
    """Write `text` as UTF-8, or raise `InputError` and leave a file that was there as it was."""
    try:
        target, data = _path(path), text.encode()
        if (descriptor := descriptor_of(target)) is not None:
            _continue_stream(descriptor, data)
        elif target.exists() and not target.is_file():
            target.write_bytes(data)  # a pipe or a device must not be replaced by a file
        else:
            replace_file(Path(os.path.realpath(target)), data)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot write the file: {_cause(error)}") from None


def descriptor_of(path: Path) -> int | None:
    """Return the number of the open stream that a name such as /dev/stdout or /dev/fd/3 means."""
    folders = {os.path.realpath(folder) for folder in _DESCRIPTORS}
    for _ in range(_MOST_LINKS):
        if os.path.realpath(path.parent) in folders and path.name.isdecimal():
            return int(path.name)
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


def _continue_stream(descriptor: int, data: bytes) -> None:
    """To open its name anew would empty the file behind it, such as a log."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError, ValueError):
            stream.flush()
    with os.fdopen(descriptor, "wb", closefd=False) as file:
        file.write(data)


def replace_file(target: Path, data: bytes) -> None:
    draft = target.with_name(f".exactspp-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _at_most(data: bytes, max_bytes: int, source: str) -> bytes:
    if len(data) > max_bytes:
        raise LimitError(f"{source}: the file is larger than the limit of {max_bytes:,} bytes")
    return data


def decoded(data: bytes, source: str, *, any_code_page: bool = False) -> str:
    """Return UTF-8, UTF-16, UTF-32 or Windows-1252 as text whose lines end in \\n.

    With `any_code_page`, other code pages are read too, but only their ASCII is surely right.
    """
    if data.startswith(_WORKBOOKS):
        raise InputError(
            f"{source}: the file is not text, but a workbook or an archive. "
            "Save a sheet as .xlsx or CSV."
        )
    for encoding in _encodings(data, any_code_page):
        with suppress(UnicodeDecodeError):
            text = data.decode(encoding).lstrip("\ufeff")
            if "\0" in text:
                continue
            if any_code_page and encoding in _CODE_PAGES and _NOT_WESTERN.search(data):
                _warn_of_code_page(source)
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{source}: the file is not text in a known encoding. Save it as UTF-8.")


def _encodings(data: bytes, any_code_page: bool) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    if 0 in data:  # no mark, but every format here is mostly ASCII, whose high bytes are zero
        order = "le" if data[1::2].count(0) > data[::2].count(0) else "be"
        is_wide = 0 in data[:2] or 4 * data.count(0) >= len(data)
        return (f"utf-16-{order}", f"utf-32-{order}") if is_wide else ()
    return "utf-8", *_CODE_PAGES[: 1 + any_code_page]


def _warn_of_code_page(source: str) -> None:
    import logging

    logging.getLogger("exactspp").warning(
        "%s: the file does not say which code page it has, so its labels may be garbled. "
        "The numbers are not affected. Save it as UTF-8 to keep the labels.",
        source,
    )


def _path(path: FilePath) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a path is needed, not {type(path).__name__}")
    return Path(path)


def _cause(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)
