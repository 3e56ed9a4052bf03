"""Untrusted JSON text to a problem and a proof. Anything unexpected is refused, never skipped."""

import json
from typing import Any

from exactspp.checker import proofs
from exactspp.checker.errors import InvalidCertificate, require, within
from exactspp.checker.reading.problem import problem_in
from exactspp.checker.reading.proof import proof_in
from exactspp.checker.reading.values import fields
from exactspp.model import limits
from exactspp.model.statement import Statement

FORMAT = "exactspp-certificate"
VERSION = 3  # the latest

_INTEGER_DIGITS = 18


def read(text: str) -> tuple[Statement, proofs.Proof]:
    """Return what the text holds, unchecked, or raise `InvalidCertificate`."""
    return contents(document_in(text))


def document_in(text: str) -> Any:
    require(
        len(text) <= limits.CERTIFICATE_BYTES,
        f"the text has over {limits.CERTIFICATE_BYTES:,} characters",
    )
    require(
        sum(map(text.count, ",:[{")) <= limits.CERTIFICATE_MARKS,
        f"the text has over {limits.CERTIFICATE_MARKS:,} commas, colons and opening brackets",
    )
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_int=_integer)
    except (ValueError, RecursionError) as error:
        raise InvalidCertificate(f"this is not valid JSON: {error}") from None


def data_length(document: Any) -> int:
    """Return the characters of a document that has been read, without layout and problem's name."""
    nameless = document | {"problem": document["problem"] | {"name": None}}
    return len(json.dumps(nameless, ensure_ascii=False))


def contents(document: Any) -> tuple[Statement, proofs.Proof]:
    require(
        isinstance(document, dict) and document.get("format") == FORMAT,
        "this is not an exactspp certificate",
    )
    version = document.get("version")
    require(
        type(version) is int and version >= 1,
        "the format version is not a whole number from 1 up, written without quotes",
    )
    require(
        version <= VERSION,
        f"this release reads format versions up to {VERSION}; this one needs a newer exactspp",
    )
    _, _, statement, claim, body = fields(document, "format version problem claim proof")
    with within("problem"):
        problem, scope = problem_in(statement, version)
    with within("proof"):
        return problem, proof_in(scope, claim, body)


def _integer(text: str) -> int:
    require(len(text) <= _INTEGER_DIGITS, "a number outside quotes is too long")
    return int(text)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = dict(pairs)
    require(len(table) == len(pairs), "an object repeats a key")
    return table
