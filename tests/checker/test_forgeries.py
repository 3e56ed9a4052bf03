"""Every condition of the checker is needed, and has a forgery that shows it."""

import ast
import traceback
from functools import cache
from pathlib import Path

import pytest
from checker import forgeries, forgeries_2, forgeries_complete, forgeries_steps, forgeries_written
from checker.building import SAMPLES, check
from checker.unreadable import UNREADABLE

import exactspp as spp
from exactspp.checker import (
    completeness,
    copies,
    directions,
    errors,
    facts,
    points,
    reader,
    refutation,
    rules,
)
from exactspp.checker.reading import problem, proof

MODULES = forgeries, forgeries_2, forgeries_complete, forgeries_steps, forgeries_written
FALSE = [forgery for module in MODULES for forgery in module.FALSE]
IRREGULAR = [forgery for module in MODULES for forgery in module.IRREGULAR]
SHAPELESS = [forgery for module in MODULES for forgery in module.SHAPELESS]
FORGERIES = {title: rest for title, *rest in FALSE + IRREGULAR + SHAPELESS + UNREADABLE}
SOURCES = sorted(set(Path(errors.__file__).parent.rglob("*.py")) - {Path(errors.__file__)})


def site(error):
    """Return the file and line of the condition that first failed."""
    while isinstance(error.__context__, spp.InvalidCertificate):
        error = error.__context__
    frames = traceback.extract_tb(error.__traceback__)
    return [(Path(f.filename).name, f.lineno) for f in frames if Path(f.filename) in SOURCES][-1]


@cache
def refusal(title):
    document = FORGERIES[title][1]
    with pytest.raises(spp.InvalidCertificate) as caught:
        check(document() if callable(document) else document)
    return str(caught.value), site(caught.value)


@pytest.mark.parametrize("title", FORGERIES)
def test_forgery_is_refused(title):
    message, _ = refusal(title)
    assert FORGERIES[title][0] in message and message.isprintable()


@pytest.mark.parametrize("title", [title for title, *_ in FALSE + IRREGULAR])
def test_no_other_condition_refuses_it(title, monkeypatch):
    message, _ = refusal(title)

    def lenient(condition, failure):
        errors.require(condition or message.endswith(failure), failure)

    for module in (reader, problem, proof, rules, points, refutation, completeness, directions):
        monkeypatch.setattr(module, "require", lenient)
    check(FORGERIES[title][1])


@pytest.mark.parametrize("title", forgeries_written.TRUE)
def test_the_claims_whose_formulas_were_forged_are_true(title):
    assert check(forgeries_written.TRUE[title]).status == "no_saddle"


def test_one_copy_for_two_replies_would_prove_a_false_bound(monkeypatch):
    monkeypatch.setattr(facts, "at_reply", lambda *given: copies.at_reply(*given[:-1], 0))
    assert check(forgeries_2.ONE_COPY_FOR_TWO).minmax.lower == 100


def test_every_condition_has_a_forgery():
    conditions = {
        (path.name, node.lineno)
        for path in SOURCES
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", None) in ("require", "InvalidCertificate")
    }
    with pytest.raises(spp.InvalidCertificate) as caught:
        spp.verify(SAMPLES / "empty.json", spp.Problem("0", spp.space(["x"])))
    assert len(FORGERIES) == len(FALSE + IRREGULAR + SHAPELESS + UNREADABLE)
    assert conditions == {refusal(title)[1] for title in FORGERIES} | {site(caught.value)}
