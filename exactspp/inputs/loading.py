"""Which reader a file gets. Reading one needs only python-flint and the standard library."""

import os
from pathlib import PurePath

from exactspp.inputs.files import MOST_FILE_BYTES, read_toml
from exactspp.inputs.games.gambit import read_nfg
from exactspp.inputs.games.spreadsheet import read_csv
from exactspp.inputs.messages import at
from exactspp.model.statement import Statement
from exactspp.storage.text import STANDARD_INPUT, FilePath, read_standard_input, read_text

_GAMES = {".csv": read_csv, ".tsv": read_csv, ".nfg": read_nfg, ".efg": read_nfg}


def read_problem(path: FilePath) -> Statement:
    """Return the problem in a file, or raise an `InputError` that names place and cause."""
    if _is_standard_input(path):
        return read_toml(read_standard_input(MOST_FILE_BYTES), STANDARD_INPUT)
    if is_toml_file(path):
        return read_toml(read_text(path, MOST_FILE_BYTES), str(path))
    text = read_text(path, MOST_FILE_BYTES, any_code_page=True)
    with at(str(path)):
        return _GAMES[_suffix(path)](text).statement()


def is_toml_file(path: FilePath) -> bool:
    """Return whether `read_problem` takes this for the name of a TOML file."""
    return not _is_standard_input(path) and _suffix(path) not in _GAMES


def _is_standard_input(path: FilePath) -> bool:
    return isinstance(path, str) and path == "-"


def _suffix(path: FilePath) -> str:
    return PurePath(path).suffix.lower() if isinstance(path, str | os.PathLike) else ""
