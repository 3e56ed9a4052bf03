from fractions import Fraction

import catalogue
import pytest

import exactspp as spp

# These two take half a minute at the default tolerance.
COARSE = {"example-6-01-iv": "1e-3", "example-6-04-ii": "1e-2"}


def brackets(result):
    return result.minmax, result.maxmin, result.mixed


@pytest.mark.parametrize("name", [n for n, a in catalogue.ANSWERS.items() if "minmax" in a])
def test_known_values_without_a_saddle_point(name):
    tolerance = COARSE.get(name, "1e-6")
    result = spp.bounds(catalogue.problem(name), tolerance=tolerance)
    assert result.status == "proved", result.reason
    claim = spp.verify(result.certificate, result.problem)
    assert all(0 <= b.upper - b.lower <= Fraction(tolerance) for b in brackets(claim))
    for key in ("minmax", "maxmin"):
        low, high = catalogue.ANSWERS[name][key]
        assert getattr(claim, key).lower <= high + 1e-6
        assert getattr(claim, key).upper >= low - 1e-6
    assert claim.maxmin.lower <= claim.mixed.upper
    assert claim.mixed.lower <= claim.minmax.upper


def test_the_guessing_game_has_mixed_value_minus_one_and_exact_weights():
    mixed = spp.bounds(catalogue.problem("parrilo-2-1-guessing")).mixed
    assert mixed.lower <= -1 <= mixed.upper
    for strategy in (mixed.lower_strategy, mixed.upper_strategy):
        assert sum(strategy.weights) == 1
        assert max(weight.denominator for weight in strategy.weights) <= 2
        assert all(-1 <= point[0].exact() <= 1 for point in strategy.points)


@pytest.mark.parametrize("name", ["example-6-01-i", "example-6-03-i", "example-6-05", "cusp"])
def test_all_brackets_contain_the_value_of_a_saddle_point(name):
    result = spp.bounds(catalogue.problem(name))
    assert result.status == "proved", result.reason
    value = Fraction(catalogue.ANSWERS[name]["value"])
    assert all(b.lower <= value <= b.upper for b in brackets(result))


def test_a_tolerance_far_below_double_precision_where_there_is_a_saddle_point():
    result = spp.bounds(catalogue.problem("example-6-05"), tolerance="1e-25", time_limit=60)
    value = Fraction(catalogue.ANSWERS["example-6-05"]["value"])
    assert result.status == "proved", result.reason
    assert all(value - Fraction("1e-25") <= b.lower <= value <= b.upper for b in brackets(result))


def test_an_infinite_value_leaves_its_side_missing():
    # x secures F ≤ 0 but can push F down without end: no search box may pass for a lower bound.
    problem = spp.Problem("x^3 - y^2", spp.space(["x"]), spp.cube(["y"]))
    result = spp.bounds(problem)
    assert result.status == "undecided"
    assert [b.lower for b in brackets(result)] == [None] * 3
    assert result.minmax.upper < 0
    assert "no lower bound for min-max was proved" in result.reason


@pytest.mark.parametrize("tolerance", [0, -1, "small", float("nan")])
def test_a_bad_tolerance_is_refused(tolerance):
    with pytest.raises(spp.InputError):
        spp.bounds(catalogue.problem("cusp"), tolerance=tolerance)
