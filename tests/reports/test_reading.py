"""What a referee meets first is short, and long exact data comes last."""

import re
from fractions import Fraction
from pathlib import Path

import pytest

import exactspp as spp
from exactspp.reports.formats.formulas import decimal
from exactspp.reports.formats.tex import math

PAPER = Path(__file__).parents[2] / "examples" / "paper"


def test_a_gap_is_proved_by_few_short_replies_and_an_identity_in_full(report):
    result = spp.solve(spp.load(PAPER / "example-6-06.toml"))
    strategies = result.minmax.lower_strategy, result.maxmin.upper_strategy
    replies = [point for s in strategies for point in s.points if not isinstance(point[0], str)]
    assert 0 < len(replies) <= 8
    assert max(Fraction(str(c.exact())).denominator for point in replies for c in point) <= 15
    text = report(result)
    assert r"\sum" not in text and not re.search(r"\d{12}", text.split("## Checking")[0])


def test_enclosed_numbers_lead_and_their_box_is_given(solved, report):
    text = report(solved("enclosure"))
    order = ["0.72641420376335096650", "## The proof", "## Appendix", "smallest real root"]
    assert sorted(order, key=text.index) == order
    assert "| constant | is above | and below |" in text


def test_a_constant_that_no_step_uses_gets_no_name(report):
    text = report(spp.solve(spp.load(PAPER / "example-6-09.toml")))
    for name in re.findall(r"Let (\$.*?\$) be the only root", text):
        assert text.count(name.strip("$")) > 2
    assert "estimated" not in text


def test_points_of_integers_are_vectors(solved, report):
    text = report(solved("several")).split("## The proof")[0]
    assert r"\mathbf{x}^{\ast}=(-1,1,-1)" in text and "|---" not in text


def test_a_prime_is_a_prime(solved, report):
    assert r"\mathbf{x}^{\prime}" in report(solved("several"), "tex")


def test_a_verdict_on_bounds_has_numbers_and_draws_the_conclusion(solved, report):
    result = solved("bounds")
    verdict = report(result).split("\n\n")[1]
    assert re.search(r"\d\.\d", verdict)
    assert "no saddle point" in verdict and "no saddle point" in str(result)
    meeting = spp.bounds(spp.Problem("x*y", spp.cube("x"), spp.cube("y")), tolerance="1e-3")
    assert "no saddle point" not in report(meeting) + str(meeting)


def test_many_zeros_are_counted(report):
    names = [f"a{k}" for k in range(20)]
    text = report(spp.solve(spp.Problem("(3*a7 - 1)^2 + " + " + ".join(names), spp.orthant(names))))
    assert r"\tfrac{5}{18}" in text and "The other 19 coordinates are 0." in text


def test_points_go_by_their_variables_names():
    claim = spp.solve(spp.Problem("(y - 1)^2 - x^2", spp.space("y"), spp.space("x"))).claim
    assert "y = 1, x = 0" in str(claim)


def test_jupyter_shows_every_part_of_a_result(each_result):
    claim = each_result.claim
    brackets = [claim.minmax, claim.maxmin, claim.mixed] if claim else []
    strategies = [s for b in brackets for s in (b.lower_strategy, b.upper_strategy)]
    for part in filter(None, [claim, each_result.certificate, *brackets, *strategies]):
        shown = part._repr_markdown_()
        assert shown.strip() and "fmpq" not in shown and "<script>" not in shown
        assert re.fullmatch("<.{10,250}>", repr(part))


@pytest.mark.parametrize(
    ("part", "phrase"),
    [
        (lambda r: r.claim, "**Proved:**"),
        (lambda r: r.minmax, "the value lies between $0.12"),
        (lambda r: r.minmax.upper_strategy, "slope"),
        (lambda r: r.certificate, "SHA-256"),
    ],
)
def test_what_jupyter_shows(solved, part, phrase):
    assert phrase in part(solved("minmax"))._repr_markdown_()


def test_a_matrix_game_is_shown_by_its_payoffs(report):
    game = spp.matrix_game([[3, -1, 0], [-2, 1, "1/2"]])
    text = report(spp.solve(game))
    assert r"=\mathbf{y}^{\top}A\mathbf{x}" in text and "![" not in text
    assert r"| $-2$ | $1$ | $\tfrac{1}{2}$ |" in text and "| $3$ | $-1$ | $0$ |" in text
    tilted = spp.Problem(game.objective + game.minimize.variables[0], game.minimize, game.maximize)
    assert "payoffs" not in report(spp.solve(tilted))


def test_variables_are_printed_as_they_were_spelled():
    result = spp.solve(spp.Problem("x_{1}^2 + (z[0] - 1)^2", spp.space(["x_{1}", "z[0]"])))
    assert str(result).endswith("  x_{1} = 0\n  z[0]  = 1")


def test_a_number_that_is_not_told_from_zero_is_typeset_with_its_bound():
    assert math(decimal("0e-900"), unicode=False) == r"0\pm 10^{-900}"
