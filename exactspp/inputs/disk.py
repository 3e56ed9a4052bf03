"""Problems on disk, in the format that the suffix names. Nothing here needs SymPy or NumPy."""

import os
from pathlib import PurePath

from exactspp.inputs.files import MOST_FILE_BYTES, read_toml
from exactspp.inputs.games.gambit import read_nfg
from exactspp.inputs.games.spreadsheet import read_csv
from exactspp.inputs.messages import at
from exactspp.inputs.writing import problem_text
from exactspp.model.errors import InputError
from exactspp.model.statement import Statement
from exactspp.storage.text import (
    STANDARD_INPUT,
    FilePath,
    read_standard_input,
    read_text,
    write_whole,
)

_GAMES = {".csv": read_csv, ".tsv": read_csv, ".nfg": read_nfg, ".efg": read_nfg}


def read_problem(path: FilePath) -> Statement:
    """Return the problem in a file, or raise an `InputError` that names place and cause."""
    if _is_standard_input(path):
        return read_toml(read_standard_input(MOST_FILE_BYTES), STANDARD_INPUT)
    if _suffix(path) not in _GAMES:
        return read_toml(read_text(path, MOST_FILE_BYTES), str(path))
    text = read_text(path, MOST_FILE_BYTES, any_code_page=True)
    with at(str(path)):
        return _GAMES[_suffix(path)](text).statement()


def write_problem(problem: Statement, path: FilePath) -> None:
    """Write a file that `read_problem` reads as an equal problem, or raise `InputError`."""
    if _is_standard_input(path) or _suffix(path) in _GAMES:
        raise InputError(
            f"{path}: a problem is saved as TOML, and load would not read this name as such a "
            "file. Choose a name that ends in .toml."
        )
    with at(str(path)):
        text = problem_text(problem)
    write_whole(path, text)


def _is_standard_input(path: FilePath) -> bool:
    return isinstance(path, str) and path == "-"


def _suffix(path: FilePath) -> str:
    return PurePath(path).suffix.lower() if isinstance(path, str | os.PathLike) else ""
