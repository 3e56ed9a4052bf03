"""Text on disk: decoded in one place, and written whole or not at all."""

import codecs
import os
import stat
from contextlib import suppress
from pathlib import Path

from exactspp.model.errors import InputError, LimitError

FilePath = str | os.PathLike[str]

# UTF-32 comes first because its little-endian mark starts like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_text(path: FilePath, max_bytes: int) -> str:
    """Return a file in UTF-8, UTF-16, UTF-32 or Windows-1252 as text whose lines end in \\n.

    Raise `InputError` if it cannot be read, and `LimitError` if it has more than `max_bytes`.
    """
    try:
        with _path(path).open("rb") as file:
            data = file.read(max_bytes + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read the file: {_cause(error)}") from None
    if len(data) > max_bytes:
        raise LimitError(f"{path}: the file is larger than the limit of {max_bytes:,} bytes")
    for encoding in _encodings(data):
        with suppress(UnicodeDecodeError):
            text = data.decode(encoding).lstrip("\ufeff")
            if "\0" not in text:
                return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{path}: the file is not text in a known encoding. Save it as UTF-8.")


def write_whole(path: FilePath, text: str) -> None:
    """Write `text` as UTF-8, or raise `InputError` and leave what was there as it was."""
    try:
        target, data = _path(path), text.encode()
        if target.exists() and not target.is_file():
            target.write_bytes(data)  # a pipe or a device must not be replaced by a file
        else:
            replace_file(Path(os.path.realpath(target)), data)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot write the file: {_cause(error)}") from None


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


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    if 0 in data[:2]:  # UTF-16 without a mark: the first character is ASCII in every format here
        return ("utf-16-le" if data[0] else "utf-16-be",)
    return "utf-8", "cp1252"


def _path(path: FilePath) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a path is needed, not {type(path).__name__}")
    return Path(path)


def _cause(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)
