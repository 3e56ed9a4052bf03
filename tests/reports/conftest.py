"""One result of each kind, solved once for all the tests of reports."""

from functools import cache
from pathlib import Path

import pytest
import sympy

import exactspp as spp
from exactspp.search.record import Candidate, Iteration

PAPER = Path(__file__).parents[2] / "examples" / "paper"
AWKWARD_NAME = "<script>alert(1)</script> \\input{x} | *a* $b$ 100% #1 a_b ü μ 漢\nProved"

x, y = sympy.symbols("x1 y1")
SEGMENTS = {"minimize": spp.Domain([x], [x**2 <= 1]), "maximize": spp.Domain([y], [y**2 <= 1])}


def _paper(name):
    return spp.load(PAPER / f"example-6-{name}.toml")


def _awkward():
    a, b, c, d, e = map(sympy.Symbol, ["lambda", "μ", "a_b", "цена", "s"])
    objective = (a - 1) ** 2 + a * b + b**2 - c**2 - d**2 - e**2 + c
    return spp.Problem(objective, spp.space([a, b]), spp.space([c, d, e]), name=AWKWARD_NAME)


def _undecided():
    candidate = Candidate((0.5,), (float("inf"),), float("nan"), -float("inf"), 2.0)
    history = (Iteration((candidate,), ((0.5,),), ()),) * 40
    problem = spp.Problem(x * y, **SEGMENTS)
    reason = "the time limit ran out."
    return spp.Result(problem, spp.Status.UNDECIDED, None, None, reason, candidate, history)


def _game(objective, first=("0 <= x <= 1",), second=("0 <= y <= 1",)):
    """Either player may be None."""
    pairs = ("x", first), ("y", second)
    sets = (None if rules is None else spp.Domain([v], list(rules)) for v, rules in pairs)
    return spp.Problem(objective, *sets)


def _fit(sign, only):
    """The best line through t² on [0, 1] is t - 1/8. It is off by 1/8 at 0, 1/2 and 1."""
    sets = spp.space(["slope", "shift"]), spp.Domain(["t"], ["0 <= t <= 1"])
    problem = spp.Problem(f"{sign}*abs(t^2 - slope*t - shift)", *sets[::sign])
    return spp.bounds(problem, tolerance="1e-5", only=only)


_CASES = {
    "rational": lambda: spp.solve(_paper("01-i")),
    "reference": lambda: spp.solve(_paper("01-i"), method="reference"),
    "several": lambda: spp.solve(_paper("03-ii")),
    "enclosure": lambda: spp.solve(_paper("05")),
    "radical": lambda: spp.solve(
        spp.Problem(x + y, spp.Domain([x], [x**2 <= 2]), spp.Domain([y], [y**2 <= 1]))
    ),
    "minimum": lambda: spp.solve(spp.Problem((x**2 - 1) ** 2, spp.space([x]))),
    "mirror": lambda: spp.solve(spp.Problem("a^4 + b^4 - 2*a^2 + a*b", spp.space(["a", "b"]))),
    "gap": lambda: spp.solve(spp.Problem(-((x - y) ** 2), **SEGMENTS)),
    "kkt": lambda: spp.solve(
        spp.Problem(x**3 - 3 * x - y**2, spp.space([x]), spp.Domain([y], [y >= -1]))
    ),
    "empty": lambda: spp.solve(spp.Problem(x * y, spp.Domain([x], [x**2 <= -1]), spp.space([y]))),
    "bounds": lambda: spp.bounds(spp.Problem(-((x - y) ** 2), **SEGMENTS), tolerance="1e-3"),
    "infimum": lambda: spp.bounds(spp.Problem(x**3, SEGMENTS["minimize"]), tolerance="1e-3"),
    "refuted": lambda: spp.certify(_paper("01-i"), [1, 0, 0], [1, 0, 0]),
    "infeasible": lambda: spp.certify(_paper("01-i"), [5, 5, 5], [1, 0, 0]),
    "quotient": lambda: spp.solve(_game("(x^2 - y^2)/(2 + x)")),
    "root": lambda: spp.solve(_game("sqrt(1 + x^2) - y^2", ["x >= sqrt(2)"])),
    "kink": lambda: spp.solve(_game("abs(x - y)")),
    "hollow": lambda: spp.solve(_game("x*y", ["abs(x) + 1 <= 0"])),
    "excluded": lambda: spp.certify(_game("(x^2 - y^2)/(2 + x)"), [0.7], [0.5]),
    "outside": lambda: spp.certify(_game("x - y", ["sqrt(x) <= 1"]), [-3], [0]),
    "maximum": lambda: spp.solve(_game("y/(4 + y^2)", None, [])),
    "supremum": lambda: spp.bounds(_game("y - y^2", None), tolerance="1e-3"),
    "no maximum": lambda: spp.solve(_game("y^3", None, ["y >= 2"])),
    "minmax": lambda: _fit(1, "minmax"),
    "maxmin": lambda: _fit(-1, "maxmin"),
    "mixed": lambda: spp.bounds(_game("(x - y)^2"), tolerance="1e-3", only="mixed"),
    "awkward": lambda: spp.solve(_awkward()),
    "undecided": _undecided,
}


@pytest.fixture(scope="session")
def solved():
    """Return the result of a case, by name."""
    return cache(lambda name: _CASES[name]())


@pytest.fixture(params=_CASES)
def each_result(request, solved):
    return solved(request.param)


@pytest.fixture
def report(tmp_path):
    """Write a report, and return its text."""

    def written(source, suffix="md"):
        path = tmp_path / f"report.{suffix}"
        spp.write_report(source, path)
        return path.read_text(encoding="utf-8")

    return written
