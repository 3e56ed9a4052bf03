import re
import runpy
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy

import exactspp as spp

EXAMPLES = Path(__file__).parents[1] / "examples"

# The value, if there is a saddle point, and the number of saddle points, if that is finite.
PAPER = {
    "Example 6.1(i)": (1 / 4, None),
    "Example 6.1(ii)": (0, 1),
    "Example 6.1(iii)": (-1 / 2, 4),
    "Example 6.1(iv)": (None, 0),
    "Example 6.2(i)": (4, None),
    "Example 6.2(ii)": (None, 0),
    "Example 6.3(i)": (2, 3),
    "Example 6.3(ii)": (0, 4),
    "Example 6.4(i)": (0, 9),
    "Example 6.4(ii)": (None, 0),
    "Example 6.5": (-0.7666250006548414, 1),
    "Example 6.6": (None, 0),
    "Example 6.7": (-0.2176146795298796, None),
    "Example 6.8": (-0.3244177851133821, 1),
    "Example 6.9": (-1 - 2 * 6**0.5, None),
    "Example 6.10": (0, 2),
    "Example 6.11": (-17713 / 10320, 1),
}


def run(script):
    return runpy.run_path(str(EXAMPLES / f"{script}.py"), run_name="__main__")


def test_every_script_is_listed_and_tested():
    readme = (EXAMPLES / "README.md").read_text(encoding="utf-8")
    for script in EXAMPLES.glob("*.py"):
        assert script.name in readme
        assert f"test_{script.stem}" in globals()


def test_zero_sum_game():
    result = run("zero_sum_game")["result"]
    assert result.problem == spp.load(EXAMPLES / "paper" / "example-6-10.toml")
    assert result.value.exact() == 0
    assert {tuple(c.exact() for c in point.x + point.y) for point in result.points} == {
        (0, 1, 0, 0, 0, 1, 0, 0, 0, 0),
        (0, 1, 0, 0, 0, 0, 1, 0, 0, 0),
    }


def test_robust_portfolio():
    result = run("robust_portfolio")["result"]
    (point,) = result.points
    assert result.value.exact() == sympy.Rational(-17713, 10320)
    assert [float(c) for c in point.x] == pytest.approx([-0.1289, -0.4506, 0.5], abs=1e-4)
    assert [10 * c.exact() for c in point.y] == [1, 1, -1, 1, 1, -1, 1, -1, 1]


def test_image_restoration():
    import cvxpy

    script = run("image_restoration")
    picture = cvxpy.Variable(script["observed"].shape, bounds=[0, 1])
    blurred = script["B"].astype(float) @ picture.flatten(order="C")
    jumps = sum(cvxpy.sum(cvxpy.abs(cvxpy.diff(picture, axis=axis))) for axis in (0, 1))
    energy = cvxpy.sum_squares(blurred - script["observed"].ravel()) / 2 + script["weight"] * jumps
    least = cvxpy.Problem(cvxpy.Minimize(energy)).solve(cvxpy.CLARABEL)
    assert float(script["result"].value) == pytest.approx(least, abs=1e-6)
    assert np.allclose(script["restored"], picture.value, atol=1e-4)


def test_duality_gap():
    script = run("duality_gap")
    convex, primal, dual = script["convex"], script["primal"], script["dual"]
    assert (8 * convex.value.exact(), 2 * convex.points[0].y[0].exact()) == (1, 1)
    assert script["concave"].status == "no_saddle"
    for bracket, value in ((primal, Fraction(-5, 4)), (dual, Fraction(-3, 2))):
        assert bracket.lower <= value <= bracket.upper <= bracket.lower + Fraction(1, 10_000)


def test_best_approximation():
    bracket = run("best_approximation")["result"].minmax
    assert bracket.lower <= (3 - 2 * sympy.sqrt(2)) ** 3 / 4 <= bracket.upper
    assert bracket.upper - bracket.lower <= bracket.lower / 10**50
    assert len(bracket.lower_strategy.points) == 5


def test_peak_gain():
    script, w = run("peak_gain"), np.linspace(0, 3, 30_001)
    z = np.linspace(0.1, 1, 901)[:, None]
    gain = abs((1j * w + 2) / ((1 - w**2 + 2j * z * w) * (1j * w + 1)))
    assert float(script["peak"].value) == pytest.approx(gain[0].max(), abs=1e-5)
    assert script["design"].status == "proved"
    least = (gain + 5 * z).max(axis=1).min()
    assert float(script["design"].minmax.upper) == pytest.approx(least, abs=1e-5)


def test_thousand_digits(capsys):
    run("thousand_digits")
    printed = re.findall(r"-?\d\.\d{999}", capsys.readouterr().out)
    with mpmath.workdps(1020):
        scale, ratio = mpmath.cbrt(2), mpmath.root(1.5, 12)
        x, y = [scale, scale / ratio, scale * ratio], [1, ratio**3, ratio**-3]
        for text, number in zip(printed, [-1 - 2 * mpmath.sqrt(6), *x, *y], strict=True):
            assert abs(mpmath.mpf(text) - number) <= mpmath.mpf("1e-999")


def test_paper_table(capsys):
    results = run("paper_table")["results"]
    lines = capsys.readouterr().out.splitlines()[1:]
    for result, line, (name, (value, count)) in zip(results, lines, PAPER.items(), strict=True):
        assert line.split()[:3] == [*name.split(), "no_saddle" if value is None else "saddle"]
        assert value is None or float(result.value) == pytest.approx(value, abs=1e-14), name
        assert count in (None, len(result.points)), name
