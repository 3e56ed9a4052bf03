import numpy as np

from exactspp.kkt.floats import Polys
from exactspp.local.box import Box
from exactspp.local.sweeps import swept
from exactspp.model.polynomials import ring


def test_points_jump_to_the_deeper_well_and_the_other_end():
    a, b, c = ring(3).gens()
    loss = Polys.of([(a**2 - 1) ** 2 + a / 4 - b**2 + a * b + c], range(3))
    box = Box(np.full(3, -2.0), np.full(3, 2.0))
    points = swept(loss, box, [0, 1], np.array([[1.0, 0.5, 0.3], [-1.0, -2.0, 0.7]]))
    assert points[0].tolist() == [-1.25, 2, 0.3]
    assert points[1, 2] == 0.7 and loss.values(points[1]) < loss.values(np.array([-1, -2, 0.7]))
