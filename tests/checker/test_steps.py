"""Lists of steps that the checker must accept."""

import json

import pytest
from checker.building import (
    block,
    cell,
    check,
    identity,
    nonnegative,
    pins,
    positive,
    split,
    steps,
    times,
    version_3,
    zero_sum,
)
from checker.forgeries_complete import only_zero
from checker.forgeries_steps import absurd, emptied, nested_lemmas, opposed

import exactspp as spp
from exactspp.checker.reader import read
from exactspp.model import limits
from exactspp.prover.writer import write


def ladder(count):
    """From x ≥ 1 come x + k > 0 for k = 0, 1, …, each from the one before. Yet x ≤ -count."""
    rungs = [positive("x", identity([], times("1", 0), times("1", 2)))]
    for k in range(1, count):
        rungs.append(positive(f"x + {k}", identity([], times("1", k + 1), times("1", k + 2))))
    then = identity([], times("1", 1), times("1", count + 1))
    return emptied(steps(*rungs, then=then), "x - 1", f"-x - {count}")


# With -x² ≥ 0 and the lemma 2 > 0, the sum 2·x² + 2·(-x²) shows that x is zero.
CONFINED = version_3(
    only_zero(
        "x^2",
        cell(
            0,
            steps(
                positive("2", identity([], times("1/2", 1))),
                then=zero_sum([[0, 0]], pins([0]), block([1], ["x"], ["1"]), times("2", 0)),
            ),
        ),
        identity([0], block([], ["x"], ["1"])),
    )
)
IN_CASES = emptied(
    split(
        "x",
        steps(nonnegative("-1", opposed(2, 0)), then=absurd(3)),
        steps(then=identity([], times("1", 1), times("1", 2))),
    ),
    *("x", "-x - 1"),
)


def test_thousands_of_steps_are_not_nested():
    assert "X is empty" in str(check(ladder(3000)))


def test_a_confinement_uses_its_lemmas():
    assert check(CONFINED).complete


def test_each_case_has_its_own_steps():
    assert "X is empty" in str(check(IN_CASES))


def test_lemmas_may_be_nested_to_the_limit():
    assert "X is empty" in str(check(emptied(nested_lemmas(200), "-1")))


def test_steps_and_splits_may_alternate_to_the_limit():
    proof = absurd(0)
    for _ in range(200):
        proof = steps(nonnegative("x", absurd(0)), then=split("x", absurd(0), proof))
    assert "X is empty" in str(check(emptied(proof, "-1")))


def test_the_facts_of_steps_are_limited_as_a_whole(monkeypatch):
    monkeypatch.setattr(limits, "POLYNOMIAL_BYTES", 10_000)
    check(ladder(10))
    with pytest.raises(spp.InvalidCertificate, match=r"step \d+: .* 10,000 bytes"):
        check(ladder(100))


@pytest.mark.parametrize("document", [ladder(3), CONFINED, IN_CASES])
def test_steps_are_written_as_they_are_read(document):
    written = write(*read(json.dumps(document)))
    assert json.loads(written)["proof"] == document["proof"]
    assert str(check(written)) == str(check(document))
