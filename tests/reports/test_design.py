"""The best worst case, its design and the design's worst cases."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest
from flint import fmpq

import exactspp as spp
from exactspp.checker.proofs import BoundsProof
from exactspp.checker.reader import read
from exactspp.prover.writer import write
from exactspp.reports.brackets import at_place, bound_text


def design(text):
    return {name: Fraction(c) for name, c in re.findall(r"^  (\w+) += (\S+)$", text, re.MULTILINE)}


def cases(text):
    return [tuple(map(Fraction, p)) for p in re.findall(r"= (\S+) +gives F = (\S+)", text)]


def unfinished(result, against):
    """Return the result with only its guarantees against one player."""
    problem, proof = read(result.certificate.text)
    kept = tuple(g for g in proof.guarantees if g.against == against)
    certificate = spp.Certificate(write(problem, BoundsProof(kept, proof.defined)))
    ending = {"status": spp.Status.UNDECIDED, "reason": "no time."}
    return replace(result, certificate=certificate, claim=spp.verify(certificate), **ending)


@pytest.mark.parametrize(("name", "sign"), [("minmax", 1), ("maxmin", -1)])
def test_the_bracket_comes_first_then_the_design_then_its_worst_cases(solved, name, sign):
    result = solved(name)
    text, bracket = str(result), getattr(result, name)
    low, _, high = text.splitlines()[1].split(" <= ")
    assert Fraction(low) <= bracket.lower < bracket.upper <= Fraction(high) < Fraction(low) + 2e-5
    assert text.index("slope =") < text.index("not part of the claim") < text.index("exact claim")
    (point,) = (bracket.upper_strategy if sign > 0 else bracket.lower_strategy).points
    slope, shift = design(text).values()
    assert [slope, shift] == [c.exact() for c in point]
    assert [t for t, _ in cases(text)] == pytest.approx([0, 0.5, 1], abs=1e-2)
    for t, value in cases(text):
        assert abs(value - sign * abs(t**2 - slope * t - shift)) < 1e-7


@pytest.mark.parametrize("name", ["minmax", "maxmin", "mixed"])
def test_the_other_brackets_are_not_missed(solved, report, name):
    result = solved(name)
    labels = {"minmax": "min-max", "maxmin": "max-min", "mixed": "mixed value"}
    assert f"<= {labels.pop(name)} <=" in str(result).splitlines()[1]
    assert not any(word in str(result) for word in [*labels.values(), "inf"])
    for text in report(result), report(result.certificate), result._repr_markdown_():
        assert "bound is proved" not in text
    assert ("design" in str(result)) == (name != "mixed")


def test_an_undecided_result_shows_the_design_that_is_proved(solved, report):
    result = unfinished(solved("minmax"), against=1)
    text = str(result)
    assert text.startswith("Undecided: no time.") and "-inf <= min-max <= 0.125" in text
    assert design(text) == design(str(solved("minmax"))) and not cases(text)
    assert report(result).index("## The design") < report(result).index("## The problem")
    assert r"\mathit{slope}=" in result._repr_markdown_()


def test_replies_alone_give_no_design(solved, report):
    result = unfinished(solved("minmax"), against=0)
    assert "design" not in str(result) + report(result)
    assert "<= min-max <= inf" in str(result)


def test_all_three_brackets_come_with_the_design_of_minmax(solved):
    text = str(solved("bounds"))
    assert list(design(text)) == ["x1"]
    assert text.index("mixed value") < text.index("This design") < text.index("exact claim")
    (value,) = {round(value, 2) for _, value in cases(text)}  # though the reply is a map
    assert value == 0


@pytest.mark.parametrize(
    ("rule", "line"),
    [
        ("3*x == 1", "x = 0.33333333333333333333  (rounded from 1/3)"),
        ("x^3 == 2", "x = 1.2599210498948731648  (rounded)"),
    ],
)
def test_a_design_that_has_no_decimal_says_that_it_is_rounded(report, rule, line):
    problem = spp.Problem("x*y", spp.Domain(["x"], [rule]), spp.Domain(["y"], ["0 <= y <= 1"]))
    result = spp.bounds(problem, tolerance="1e-3", only="minmax")
    assert f"\n  {line}\n" in str(result)
    assert "is rounded, and the proof is for the exact number" in report(result)


@pytest.mark.parametrize(
    ("value", "place", "texts"),
    [
        (fmpq(2, 3), -2, ["0.66", "0.67", "0.67"]),
        (fmpq(-1, 3), -2, ["-0.34", "-0.33", "-0.33"]),
        (fmpq(9999, 10000), -2, ["0.99", "1.00", "1.00"]),
        (fmpq(1, 1000), -2, ["0", "0", "0.01"]),
        (fmpq(12345), 2, ["12300", "12300", "12400"]),
        (fmpq(10**40, 3), 38, ["3.3e39", "3.3e39", "3.4e39"]),
    ],
)
def test_rounding_has_a_direction(value, place, texts):
    assert [at_place(value, place, direction) for direction in (-1, 0, 1)] == texts


def test_a_bound_keeps_the_digits_of_a_narrow_bracket():
    assert bound_text(Fraction(1, 3), 1) == "0.3333333334"
    assert bound_text(Fraction(1, 3), -1, -15) == "0." + "3" * 15
