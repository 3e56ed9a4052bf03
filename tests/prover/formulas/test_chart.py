import numpy as np
import pytest
from prover.goals import half_at, lifted_above, minimising

from exactspp.kkt.floats import floats, vector
from exactspp.prover.formulas.case import Case
from exactspp.prover.formulas.chart import Chart


def test_the_set_gets_a_size_of_about_one():
    chart = Chart(lifted_above(0, minimising("sqrt(a)", "a", "1e6 <= a <= 3e6")), [0, 1], None)
    assert chart.known.is_exact and chart.region.is_in_view
    assert 0.1 < np.abs(chart.region.samples).max(axis=0).min() < 10
    product = chart.renumbering.inverse().constants.ring.gen(0) ** 2
    assert chart.outward(chart.inward(product)) == product


def test_a_displacement_is_described_from_the_origin_of_the_set():
    half = half_at(minimising("sqrt(a^4 + a + 1) + a/3", "a", "-2 <= a <= 2"), -0.7)
    chart = Chart(Case.of(half._facts, half._facts.strict), [0, 1], half._place)
    a, t = np.transpose(
        [floats(chart.coordinates.outer_point(range(2), vector(p))) for p in chart.region.samples]
    )
    assert t == pytest.approx(np.sqrt(a**4 + a + 1))
    assert (a.min(), a.max()) == pytest.approx((-2, 2))
