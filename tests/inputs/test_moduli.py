import pytest
from sympy import Abs, I, Rational, sqrt, symbols

import exactspp as spp

W = [symbols("w", real=True), symbols("w")]  # SymPy rewrites a modulus only for the first
GAINS = [
    lambda s: 1 / ((s + 1) ** 3 + 2),
    lambda s: 1 / (s + 1) + 2 / (s + 3),
    lambda s: 1 / (1 + sqrt(2) / (s * (s + 1))),
    lambda s: (s + 2) ** 2,
]


@pytest.mark.parametrize("w", W, ids=["real", "plain"])
@pytest.mark.parametrize("gain", GAINS)
@pytest.mark.parametrize("power", [1, 2, -1])
def test_a_gain_keeps_its_values(w, gain, power):
    objective = spp.Problem(Abs(gain(I * w)) ** power, spp.box([w], 1, 2)).objective
    assert not objective.has(I)
    for point in (Rational(-7, 3), Rational(1, 2), 5):
        wanted = abs(complex(gain(I * point))) ** power
        assert float(objective.subs(w, point)) == pytest.approx(wanted, rel=1e-12)


@pytest.mark.parametrize("w", W, ids=["real", "plain"])
def test_the_peak_of_a_sensitivity_is_proved(w):
    problem = spp.Problem(Abs(1 / (1 + 2 / (I * w + 1) ** 3)), maximize=spp.orthant([w]))
    assert spp.solve(problem).value.exact() == Rational(5, 3)


@pytest.mark.parametrize("make", [sqrt, lambda z: z**2, lambda z: Abs(sqrt(z) + 1)])
def test_what_is_not_real_is_refused(make):
    with pytest.raises(spp.InputError, match="Abs gives its modulus"):
        spp.Problem(make(I * W[1] + 1), spp.space([W[1]]))


def test_a_huge_power_is_refused():
    with pytest.raises(spp.LimitError, match="degree"):
        spp.Problem(Abs((I * W[1] + 1) ** 10**9 + 1, evaluate=False), spp.space([W[1]]))


def test_a_common_factor_is_cancelled():
    w = W[1]
    loop = 2 / (I * w * (I * w + 3))
    problem = spp.Problem(Abs(loop / (1 + loop)), maximize=spp.space([w]))
    assert spp.solve(problem).value.exact() == 1  # at w = 0
