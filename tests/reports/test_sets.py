import pytest

import exactspp as spp
from exactspp.reports.sets import frame_of

XS = ["a", "b", "c"]


@pytest.mark.parametrize(
    ("domain", "name", "others"),
    [
        (spp.box(XS, [0, 1, 2], 5), "the box", 0),
        (spp.cube(XS), "the box", 0),
        (spp.orthant(XS), "the nonnegative orthant", 0),
        (spp.simplex(XS), "the standard simplex", 1),
        (spp.ball(XS), "the unit ball", 1),
        (spp.sphere(XS), "the unit sphere", 1),
        (spp.ball(XS, 2), "", 1),
        (spp.Domain(XS, ["a^2 + b^2 + c^2 >= 1"]), "", 1),
        (spp.orthant(XS) & spp.Domain(XS, ["a + b + c <= 1"]), "", 1),
        (spp.simplex(XS) & spp.Domain(XS, ["a >= 1/4"]), "", 2),
        (spp.Domain(XS, ["a^2 >= 1", "b^2 >= 1", "c^2 >= 1"]), "", 3),
        (spp.Domain(XS, ["0 <= a <= 1"]), "", 2),
    ],
)
def test_only_the_set_itself_has_its_name_and_no_constraint_is_lost(domain, name, others):
    frame = frame_of(spp.Problem("a", domain).sides[0])
    assert (frame.name, len(frame.rest)) == (name, others)


def test_a_box_is_written_as_intervals(report):
    text = report(spp.solve(spp.Problem("a + b + c", spp.box(XS, [0, 0, 2], [1, 1, None]))))
    assert r"X=\lbrack 0,1\rbrack ^{2}\times" in text and r"\lbrack 2,\infty )" in text
