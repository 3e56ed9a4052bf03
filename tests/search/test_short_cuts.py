import pytest

import exactspp as spp


@pytest.mark.parametrize("objective", ["{}", "{} + 0*abs(a) + 1/(9 + a)"])
def test_replies_on_a_sphere_are_few_and_short(objective):
    distance = "(a - u)^2 + 2*(b - v)^2 + a*v/3"
    problem = spp.Problem(objective.format(distance), spp.ball(["a", "b"]), spp.sphere(["u", "v"]))
    result = spp.solve(problem)
    assert result.status == "no_saddle"
    points = result.minmax.lower_strategy.points
    numbers = [c.exact() for point in points for c in point if not isinstance(c, str)]
    assert len(points) <= 6 and all(c.is_Rational and c.q <= 25 for c in numbers)
