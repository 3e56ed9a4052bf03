"""Problem files in TOML."""

import re
import tomllib
from collections.abc import Collection, Sequence
from typing import Any

from exactspp.inputs import sides
from exactspp.inputs.assembly import statement_of
from exactspp.inputs.expressions import TextReader
from exactspp.inputs.messages import at, quoted, suggestion
from exactspp.inputs.naming import named
from exactspp.inputs.parts import Constraint, Part
from exactspp.model import limits
from exactspp.model.errors import InputError, LimitError
from exactspp.model.statement import Statement

MOST_FILE_BYTES = 20_000_000

_Table = dict[str, Any]
_PLAYERS = (("minimize", "minimise"), ("maximize", "maximise"))
_TOP_KEYS = ("name", "objective", *_PLAYERS[0], *_PLAYERS[1])
_PLAYER_KEYS = ("variables", "labels", "set", "constraints")
_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]++|\\.|"(?!""))*+"{0,5}|"(?:[^"\\\n]++|\\.)*+"?'
    r"|'''(?:[^']++|'(?!''))*+'{0,5}|'[^'\n]*+'?|#[^\n]*+",
    re.DOTALL,
)


def read_toml(text: str, source: str) -> Statement:
    """Return the problem in this text, or raise an `InputError` that names place and cause."""
    with at(source):
        document = _document(text)
        _require_keys(document, _TOP_KEYS, elsewhere=_PLAYER_KEYS)
        players = _players(document)
    declared: list[list[str]] = [[], []]
    called: list[str] = []
    for index, (heading, table) in players.items():
        with at(f"{source}, {heading}"):
            _require_keys(table, _PLAYER_KEYS, elsewhere=("name", "objective"))
            declared[index] = _texts(table, "variables", '["x1", "x2"]')
            sides.require_variables(declared[index])
            called += _labels(table, len(declared[index]))
    with at(source):
        names = sides.joined_names(*declared)
        name = _text(document, "name", '"My problem"') if "name" in document else None
        objective = _text(document, "objective", '"x1^2 - y1^2"')
    reader = TextReader(names)
    with at(f"{source}, objective"):
        goal = reader.objective(reader.formula(objective))
    split, everyone = len(declared[0]), range(len(names))
    sets = [Part(everyone)] * 2
    for index, (heading, table) in players.items():
        own = everyone[split:] if index else everyone[:split]
        found = _constraints(f"{source}, {heading}", table, reader, own, names)
        sets[index] = reader.part(found)
    with at(source):
        plain, labels = named(names, called)
        return statement_of(name, plain, split, sets, goal, labels)


def require_length(length: int) -> None:
    """Raise `LimitError` if a file of so many bytes could not be read again."""
    if length > MOST_FILE_BYTES:
        raise LimitError(
            f"it would take more than the limit of {MOST_FILE_BYTES:,} bytes. Pickle it instead."
        )


def _document(text: str) -> _Table:
    # tomllib recurses on brackets and takes quadratic time on dotted keys.
    structure = _STRING_OR_COMMENT.sub("", text)
    if sum(map(structure.count, "[{.")) > limits.NESTING:
        raise LimitError(
            f"there are more than {limits.NESTING} brackets and dots outside quotation marks. "
            'Put each expression between straight quotation marks, as in "x1 >= 0.5".'
        )
    try:
        return tomllib.loads(text.replace("\N{NO-BREAK SPACE}", " "))  # as pasted from a web page
    except ValueError as error:
        if text.lstrip().startswith(("NFG ", "EFG ")):
            raise InputError("this is a game from Gambit. Read it from an .nfg file.") from None
        raise InputError(
            f"this is not valid TOML: {str(error)[:200]}. Each key stands once, and each name or "
            'expression between straight quotation marks: "..." on one line, """...""" on several.'
        ) from None


def _players(document: _Table) -> dict[int, tuple[str, _Table]]:
    """Return the heading and table of each player that is there, by its index."""
    players: dict[int, tuple[str, _Table]] = {}
    for index, spellings in enumerate(_PLAYERS):
        keys = [key for key in spellings if key in document]
        if len(keys) > 1:
            raise InputError(f"there is both [{keys[0]}] and [{keys[1]}]. Keep one of them.")
        for key in keys:
            if not isinstance(document[key], dict):
                raise InputError(f"{key} must be a table. Write [{key}] on a line of its own.")
            players[index] = f"[{key}]", document[key]
    if not players:
        raise InputError(
            "there is no player. Add [minimize], [maximize] or both, each with a line such as "
            'variables = ["x1", "x2"].'
        )
    return players


def _labels(table: _Table, count: int) -> list[str]:
    labels = _texts(table, "labels", '["Rock", "Paper"]') if "labels" in table else [""] * count
    if len(labels) != count:
        raise InputError(
            f'there are {len(labels)} labels for {count} variables. Give one for each, or "".'
        )
    return labels


def _constraints(
    place: str, table: _Table, reader: TextReader, own: range, names: Sequence[str]
) -> list[Constraint]:
    found = []
    with at(place):
        texts = _texts(table, "constraints", '["x1 >= 0", "x1 + x2 <= 1"]')
        if "set" in table:
            if (name := _text(table, "set", '"simplex"').strip().lower()) not in sides.SETS:
                raise InputError(
                    f"there is no set {quoted(name)}. Choose from {', '.join(sides.SETS)}, or "
                    'write constraints such as "0 <= x1 <= 1".'
                )
            found += sides.SETS[name]([reader.expansion.variables[i].poly for i in own])
            reader.chains += sides.written_set(name, own, reader.graph)
    for number, text in enumerate(texts, 1):
        with at(f"{place} constraint {number}"):
            known = len(reader.operations.definitions)
            chain = reader.constraints(text)
            with at(f"in {quoted(text)}"):
                sides.require_own(chain, reader.operations.definitions[known:], own, names)
        found += chain
    return found


def _require_keys(table: _Table, known: Collection[str], elsewhere: Collection[str]) -> None:
    for key in table:
        if key in elsewhere:
            home = "below" if key in _PLAYER_KEYS else "above"
            raise InputError(f"{key} is out of place. Move it {home} the players' headings.")
        if key not in known:
            advice = suggestion(key, known) or f" The keys here are {', '.join(known)}."
            raise InputError(f"the key {quoted(key)} is unknown.{advice}")


def _text(table: _Table, key: str, example: str) -> str:
    if not isinstance(value := table.get(key), str):
        fault = "is missing" if value is None else "must be text in quotation marks"
        raise InputError(f"{key} {fault}. Write it like {key} = {example}.")
    return value


def _texts(table: _Table, key: str, example: str) -> list[str]:
    value = table.get(key, [])
    if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
        raise InputError(f"{key} must be a list of texts. Write it like {key} = {example}.")
    return value
