"""Best approximation with free coefficients, whose optimum lies outside the first search box."""

import pytest

import exactspp as spp
from exactspp import schedule

ERROR = "(1 - a*t - b*t^3 - c*t^5)"


@pytest.mark.parametrize(
    ("objective", "variables", "more"),
    [(f"s*{ERROR}", ["t", "s"], ["-1 <= s <= 1"]), (f"{ERROR}^2", ["t"], [])],
)
def test_the_first_level_finds_the_gap(objective, variables, more, monkeypatch):
    monkeypatch.setattr(schedule, "ROUNDS", [[schedule.FIRST]])
    box = spp.Domain(variables, ["-1 <= t <= 1", "t >= 1/50", *more])
    assert spp.solve(spp.Problem(objective, spp.space(["a", "b", "c"]), box)).status == "no_saddle"
