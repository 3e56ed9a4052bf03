"""Problems on disk: which format a file has. Nothing here needs SymPy or NumPy."""

import os
import re
from pathlib import PurePath

from exactspp.inputs.files import MOST_FILE_BYTES, read_toml
from exactspp.inputs.games.gambit import read_nfg
from exactspp.inputs.games.layout import LABELS
from exactspp.inputs.games.payoffs import Game
from exactspp.inputs.games.spreadsheet import read_csv, read_workbook
from exactspp.inputs.messages import at, reworded, warn
from exactspp.inputs.writing import problem_text
from exactspp.model.errors import InputError
from exactspp.model.statement import Statement
from exactspp.storage.text import (
    ARCHIVE,
    STANDARD_INPUT,
    FilePath,
    decoded,
    read_bytes,
    read_standard_input,
    write_whole,
)

_TABLES, _GAMBIT = (".csv", ".tsv"), (".nfg", ".efg")
# Every problem in TOML has such a key, be it in quotation marks. All are ASCII in any encoding.
_TOML_KEY = re.compile(rb"""(?:objective|variables)["']?\s*+=|\[\s*+m(?:in|ax)imi[sz]e""", re.I)
_GAMBIT_START = re.compile(rb"[\s\x80-\xff]*+[NE]FG\s++[0-9]\s++[RD]\b")


def read_problem(path: FilePath, labels: str | None = None) -> Statement:
    """Return the problem in a file, or raise an `InputError` that names place and cause."""
    if labels is not None and not (isinstance(labels, str) and labels in LABELS):
        raise InputError(f'labels must be "both", "rows", "columns" or "none", not {labels!r}')
    if _is_standard_input(path):
        source, data = STANDARD_INPUT, read_standard_input(MOST_FILE_BYTES)
    else:
        source, data = str(path), read_bytes(path, MOST_FILE_BYTES)
    kind = _kind(_suffix(path), data)
    if labels is not None and kind in ("toml", "gambit"):
        raise InputError(f"{source}: this is not a table, so leave out the option labels.")
    if kind == "toml":
        return read_toml(decoded(data, source), source)
    text = "" if kind == "workbook" else decoded(data, source, any_code_page=True)
    with at(source):
        game = read_workbook(data, labels) if kind == "workbook" else _game(kind, text, labels)
        problem = game.statement()
    for doubt in game.doubts:
        warn(f"{source}: {doubt}")
    return problem


def write_problem(problem: Statement, path: FilePath) -> None:
    """Write a file that `read_problem` reads as an equal problem, or raise `InputError`."""
    if _is_standard_input(path) or _suffix(path) in _TABLES + _GAMBIT:
        raise InputError(
            f"{path}: a problem is saved as TOML, and load would not read this name as such a "
            "file. Choose a name that ends in .toml."
        )
    with at(str(path)):
        text = problem_text(problem)
    write_whole(path, text)


def _kind(suffix: str, data: bytes) -> str:
    """The suffix decides if it is a known one, and else the content does."""
    if suffix == ".toml":
        return "toml"
    if suffix in _GAMBIT:
        return "gambit"
    if data.startswith(ARCHIVE):
        return "workbook"
    if suffix in _TABLES:
        return "table"
    narrow = data.replace(b"\0", b"")  # as UTF-16 would be in ASCII
    if _TOML_KEY.search(narrow):
        return "toml"
    return "gambit" if _GAMBIT_START.match(narrow) else "pasted"


def _game(kind: str, text: str, labels: str | None) -> Game:
    if kind == "gambit":
        return read_nfg(text)
    try:
        return read_csv(text, labels)
    except InputError as error:
        if kind != "pasted":
            raise
        raise reworded(error, f'read as a table, since it has no "objective =": {error}') from None


def _is_standard_input(path: FilePath) -> bool:
    return isinstance(path, str) and path == "-"


def _suffix(path: FilePath) -> str:
    return PurePath(path).suffix.lower() if isinstance(path, str | os.PathLike) else ""
