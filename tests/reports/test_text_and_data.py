import json
import textwrap
from dataclasses import replace
from fractions import Fraction

import pytest
import sympy
from flint import fmpq

import exactspp as spp
from exactspp.model import deadline
from exactspp.model.constants import Constants
from exactspp.model.digits import Number
from exactspp.model.polynomials import ring
from exactspp.recognition.closed_forms import exact_form
from exactspp.reports import numbers
from exactspp.reports.data import result_json
from exactspp.reports.text import status_text
from exactspp.search.record import Candidate


def parsed(result):
    return json.loads(result_json(result), parse_constant=pytest.fail)


def test_every_result_is_strict_json_with_the_same_keys(each_result, solved):
    document = parsed(each_result)
    assert document.keys() == parsed(solved("rational")).keys()
    assert document["status"] == each_result.status
    assert (document["value"] is not None) == bool(document["points"])


def test_sympy_reads_the_exact_forms(solved):
    for name in "rational", "radical", "enclosure":
        value = parsed(solved(name))["value"]
        assert abs(sympy.sympify(value["exact"]).n(25) - sympy.Rational(value["decimal"])) < 1e-18


def test_an_exact_form_that_is_not_found_in_time_is_null(solved, monkeypatch):
    def out_of_time(number):
        assert deadline.remaining() < 60
        raise deadline.OutOfTime

    result = solved("enclosure")
    monkeypatch.setattr(numbers, "exact_form", out_of_time)
    assert parsed(result)["value"] == {"decimal": "-0.76662500065484137339", "exact": None}


def test_bounds_come_with_their_strategies(solved):
    mixed = parsed(solved("bounds"))["mixed"]
    assert Fraction(mixed["lower"]) <= -1 <= Fraction(mixed["upper"])
    strategy = mixed["upper_strategy"]
    assert strategy["player"] == "x"
    assert sum(map(Fraction, strategy["weights"])) == 1
    assert all(abs(Fraction(point["x1"]["exact"])) <= 1 for point in strategy["points"])


def test_an_undecided_result_labels_its_candidate(solved):
    result = solved("undecided")
    assert parsed(result)["candidate"] == {
        "proved": False,
        "x": {"x1": 0.5},
        "y": {"y1": None},
        "value": None,
        "theta1": None,
        "theta2": 2.0,
    }
    assert str(result).startswith("Undecided: the time limit ran out.")
    assert "(unproved" in str(result)
    assert str(result).endswith("Nothing is proved.")


def test_an_undecided_result_shows_the_bounds_proved_on_the_way(solved):
    result = replace(solved("bounds"), status=spp.Status.UNDECIDED, reason="no time.")
    assert "Proved on the way. These brackets hold" in str(result)
    assert "Proved on the way. These bounds hold" in str(replace(result, method="auto"))
    assert parsed(result)["minmax"]["upper"] is not None


def test_bounds_without_a_maximiser_print_the_checkers_own_words(solved):
    result = solved("infimum")
    assert str(result).endswith(textwrap.indent(str(result.claim), "  "))
    assert "<= global infimum of F <=" in str(result) and "min-max" not in str(result)


def test_a_lone_maximiser_has_a_maximum(solved):
    result = solved("maximum")
    assert "maximum = 1/4" in str(result) and "global maximiser\n  y = 2" in str(result)
    assert parsed(result)["points"][0]["x"] == {}
    candidate = Candidate((), (2.0,), 0.25, 0.25, 0.5)
    text = str(spp.Result(result.problem, spp.Status.UNDECIDED, reason="no.", candidate=candidate))
    assert "greatest F that the maximiser found: 0.5" in text and "least" not in text


def test_the_status_line_follows_the_question(solved):
    assert status_text(solved("maximum")) == "maximum = 0.2500000"
    for name, label, value in [
        ("supremum", "maximum", 1 / 4),
        ("minmax", "min-max", 1 / 8),
        ("maxmin", "max-min", -1 / 8),
        ("mixed", "mixed value", 1 / 4),
    ]:
        low, shown, high = status_text(solved(name)).split(" <= ")
        assert shown == label and float(low) < value < float(high) < float(low) + 2e-3


def test_text_tells_exact_numbers_from_rounded_ones(solved):
    assert "value = 1/4 = 0.250" in str(replace(solved("rational"), digits=3))
    assert "value = 1/4  (about 0.3)" in str(replace(solved("rational"), digits=1))
    assert "x1 = -sqrt(2)  (about -1.41)" in str(replace(solved("radical"), digits=3))
    assert "value = -0.767  (rounded)" in str(replace(solved("enclosure"), digits=3))


def test_a_name_cannot_start_a_line(solved):
    result = solved("awkward")
    for shown in str(result.problem), repr(result.problem), repr(result):
        assert "\nProved" not in shown
    assert str(result).count("\nProved") == 1


def test_long_rationals_pass_the_limit_on_integer_text():
    assert numbers.ratio(Fraction(1, 10**5000)) == "1/1" + "0" * 5000


def test_a_large_field_shares_the_time_and_a_form_of_pages_is_left_out(monkeypatch):
    (t,) = ring(1).gens()
    field = Constants(0, (t**21 - 2,), ((fmpq(1), fmpq(11, 10)),))
    short, long = Number(field, t + t**2), Number(field, t + fmpq(1, 10**60))
    assert numbers.ExactForms().text(short).startswith("CRootOf(")
    assert numbers.ExactForms().text(long) is None and exact_form(long) is not None
    monkeypatch.setattr(numbers, "_SEARCH_SECONDS", 1e-9)
    assert numbers.ExactForms().text(Number(field, t + t**3)) is None
