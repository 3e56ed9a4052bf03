"""`certify` says how good the given point was, in every form of its result."""

import json
import pickle
from fractions import Fraction

import pytest

import exactspp as spp
from exactspp.reports.data import result_json

BOWL = spp.Problem("(a - 1)^2 + (b - 2)^2", spp.box(["a", "b"], -1000, 1000))
HILL = spp.Problem("sqrt(t) - t^2", maximize=spp.box("t", 0, 2))  # its top is 0.39685026299204...


def given(result):
    return json.loads(result_json(result))["given"]


def report(result, tmp_path, suffix="md"):
    spp.write_report(result, tmp_path / f"report.{suffix}")
    return (tmp_path / f"report.{suffix}").read_text(encoding="utf-8")


def test_the_point_its_value_and_its_distance(tmp_path):
    result = pickle.loads(pickle.dumps(spp.certify(BOWL, [6, 8])))
    assert (result.status, result.value) == ("saddle", 0)
    assert "The given point is 6 away from it, and F has the value 61 there." in str(result)
    assert "has the value $61$ there" in result._repr_markdown_()
    assert "given point\n  a = 6\n  b = 8\n  F there: 61\n" in str(result)
    data = given(result)
    assert [data[key]["exact"] for key in ("value", "distance")] == ["61", "6"]
    assert (data["x"]["b"]["exact"], data["y"], data["radius"], data["broken"]) == (
        "8",
        {},
        None,
        [],
    )
    for suffix in "md", "html", "tex":
        section = report(result, tmp_path, suffix).rpartition("The given point")[2]
        assert "61" in section and "Its distance from the proved point" in section


def test_only_certify_has_a_given_point():
    result = spp.solve(BOWL)
    assert given(result) is None and "given" not in str(result)


@pytest.mark.parametrize(
    ("problem", "point", "radius", "status"),
    [
        (BOWL, [6, 8], "0.1", "refuted"),
        (BOWL, [6, 8], "5.999", "refuted"),
        (BOWL, [6, 8], 6, "saddle"),
        (BOWL, [500, 8], None, "refuted"),
        (BOWL, [500, 8], 600, "saddle"),
        (BOWL, [1, 2], 0, "saddle"),
        (HILL, ["0.39685026299"], 1e-10, "saddle"),
        (HILL, ["0.39685026299"], 1e-14, "refuted"),
        (spp.Problem("(x^2 - 1)^2 + x/9", spp.box("x", -2, 2)), [1], 3, "saddle"),
        (spp.Problem("(x^2 - 1)^2 + x/9", spp.box("x", -2, 2)), [1], 1, "refuted"),
    ],
)
def test_a_proved_point_lies_within_the_radius(problem, point, radius, status):
    result = spp.certify(problem, point, radius=radius)
    assert result.status == spp.verify(result.certificate, problem).status == status
    if status == "saddle":
        assert Fraction(given(result)["distance"]["decimal"]) <= Fraction(radius)


@pytest.mark.parametrize(("x", "y"), [(1, 1), (1, -1), (-1, 1), (-1, -1)])
def test_of_several_saddle_points_the_one_within_the_radius_is_proved(x, y):
    problem = spp.Problem("(x^2 - 1)^2 - (y^2 - 1)^2", spp.box("x", -2, 2), spp.box("y", -2, 2))
    (point,) = spp.certify(problem, [0.4 * x], [0.4 * y], radius=0.7).points
    assert (point.x, point.y) == ((x,), (y,))


def test_a_value_next_to_the_optimum_is_not_rounded_to_it():
    result = spp.certify(spp.Problem("x + 1/x", spp.box("x", 0.5, 2)), [1.001])
    assert "and F has the value 2.000000999000999" in str(result)


def test_rational_roots_are_exact():
    result = spp.certify(spp.Problem("sqrt(sqrt(x) - 0.1)", spp.box("x", 0.01, 1)), [0.01])
    assert given(result)["value"]["exact"] == "0"


def test_a_point_of_a_continuum_is_proved_as_it_was_given():
    problem = spp.Problem("(a + b - 1)^2 - y^2", spp.ball(["a", "b"], 2), spp.cube("y"))
    result = spp.certify(problem, ["0.3137", "0.6863"], [0], radius=0)
    assert result.points[0].x == (Fraction("0.3137"), Fraction("0.6863"))
    assert "It is exactly the given point." in str(result)


@pytest.mark.parametrize("radius", [-1, "wide", float("nan"), [1]])
def test_a_bad_radius(radius):
    with pytest.raises(spp.InputError, match="the radius"):
        spp.certify(BOWL, [1, 2], radius=radius)


def test_a_lone_maximiser():
    by_name, by_place = spp.certify(HILL, y={"t": 0.4}), spp.certify(HILL, [0.4])
    assert by_name.status == "saddle" and by_name.certificate == by_place.certificate
    assert given(by_name)["value"]["decimal"].startswith("0.472455532033675")
    assert spp.certify(HILL, y=[1.5]).claim.better_reply[0] == "y"


@pytest.mark.parametrize(
    ("constraint", "point", "broken", "value"),
    [
        ("x^2 <= 4", 3, "x^2 <= 4", "-5"),
        ("x^3 == 1", 2, "x^3 = 1", "7"),
        ("sqrt(x) <= 4", -3, "x >= 0", "-3"),
    ],
)
def test_a_broken_constraint_is_named(tmp_path, constraint, point, broken, value):
    result = spp.certify(spp.Problem("-x", spp.Domain("x", ["x <= 9", constraint])), [point])
    assert result.status == "refuted"
    assert f"It breaks the minimiser's constraint {broken}, by {value.lstrip('-')}." in str(result)
    (entry,) = given(result)["broken"]
    assert (entry["player"], entry["constraint"], entry["value"]["exact"]) == ("x", broken, value)
    assert "breaks" in report(result, tmp_path)


def test_the_certificate_alone_names_it_too(tmp_path):
    problem = spp.Problem("-x", spp.Domain("x", ["x >= -9", "x <= 1"]))
    certificate = spp.certify(problem, [3]).certificate
    assert "since x <= 1 fails" in str(spp.verify(certificate))
    assert "The centre of that box breaks" in report(certificate, tmp_path)


def test_a_point_where_the_objective_has_no_value():
    result = spp.certify(spp.Problem("1/x", spp.box("x", 1, 2)), [0])
    assert "F could not be evaluated there." in str(result) and given(result)["value"] is None


def test_an_undecided_result_keeps_the_point():
    result = spp.certify(BOWL, [6, 8], time_limit=1e-9)
    assert result.status == "undecided" and given(result)["value"]["exact"] == "61"
